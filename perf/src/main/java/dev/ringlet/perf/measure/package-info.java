/** The method that the suites share: slices of time, taken in turn, and compared round by round. */
@NullMarked
package dev.ringlet.perf.measure;

import org.jspecify.annotations.NullMarked;
