/**
 * The programming model of MCAPI and MRAPI, on Ringlet's lanes. Start at {@link dev.ringlet.mcapi.Mcapi}.
 *
 * <p>A call that moves data returns a {@link dev.ringlet.mcapi.Status}. A mistake, and a step of set-up that fails,
 * throws {@link dev.ringlet.mcapi.McapiException}. Every call that can wait takes a timeout: zero makes it
 * non-blocking, and an interrupt cancels it and stays set.
 */
@NullMarked
package dev.ringlet.mcapi;

import org.jspecify.annotations.NullMarked;
