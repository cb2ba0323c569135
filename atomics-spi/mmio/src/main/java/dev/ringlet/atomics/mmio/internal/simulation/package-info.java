/** Runs programs on simulated cores, through the real drivers, cycle by cycle and deterministically. */
@NullMarked
package dev.ringlet.atomics.mmio.internal.simulation;

import org.jspecify.annotations.NullMarked;
