/** The default provider, {@code cpu}: the processor's own atomic instructions. */
@NullMarked
package dev.ringlet.atomics.cpu;

import org.jspecify.annotations.NullMarked;
