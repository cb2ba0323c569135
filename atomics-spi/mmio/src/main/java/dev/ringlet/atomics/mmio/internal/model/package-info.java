/** The devices, as state machines that are stepped one clock cycle at a time. */
@NullMarked
package dev.ringlet.atomics.mmio.internal.model;

import org.jspecify.annotations.NullMarked;
