/** The provider {@code mmio}: memory-mapped lock and transaction devices, real or emulated. */
@NullMarked
package dev.ringlet.atomics.mmio;

import org.jspecify.annotations.NullMarked;
