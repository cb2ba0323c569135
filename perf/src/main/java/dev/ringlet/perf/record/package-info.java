/** The cases of {@code ringlet bench observe} that record. */
@NullMarked
package dev.ringlet.perf.record;

import org.jspecify.annotations.NullMarked;
