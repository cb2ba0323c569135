/** {@code ringlet bench scale}. */
@NullMarked
package dev.ringlet.perf.scale;

import org.jspecify.annotations.NullMarked;
