/** Serves a model to the drivers of other processes, through shared memory. */
@NullMarked
package dev.ringlet.atomics.mmio.internal.emulator;

import org.jspecify.annotations.NullMarked;
