/** {@code ringlet bench observe}. */
@NullMarked
package dev.ringlet.perf.observe;

import org.jspecify.annotations.NullMarked;
