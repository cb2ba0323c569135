/** {@code ringlet bench bridge}. */
@NullMarked
package dev.ringlet.perf.bridge;

import org.jspecify.annotations.NullMarked;
