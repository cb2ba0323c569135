/**
 * What is built on any provider: a {@link dev.ringlet.atomics.sync.PriorityLock} bounds priority inversion, and a {@link
 * dev.ringlet.atomics.sync.ProtectedObject} runs operations on shared state one at a time.
 */
@NullMarked
package dev.ringlet.atomics.sync;

import org.jspecify.annotations.NullMarked;
