/** Pairs each driver with its model. */
@NullMarked
package dev.ringlet.atomics.mmio.internal;

import org.jspecify.annotations.NullMarked;
