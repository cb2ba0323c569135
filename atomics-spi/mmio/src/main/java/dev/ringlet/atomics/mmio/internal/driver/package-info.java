/** The drivers, which know nothing but a bus and the registers on it. */
@NullMarked
package dev.ringlet.atomics.mmio.internal.driver;

import org.jspecify.annotations.NullMarked;
