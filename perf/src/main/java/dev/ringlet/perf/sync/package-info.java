/** {@code ringlet bench sync}. */
@NullMarked
package dev.ringlet.perf.sync;

import org.jspecify.annotations.NullMarked;
