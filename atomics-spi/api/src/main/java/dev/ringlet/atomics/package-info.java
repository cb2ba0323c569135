/**
 * Atomic words, barriers, locks and transactions that processes share, from a provider chosen by name. To use them start
 * at {@link dev.ringlet.atomics.SharedResources}; to write a provider, at {@link dev.ringlet.atomics.AtomicsProvider}.
 */
@NullMarked
package dev.ringlet.atomics;

import org.jspecify.annotations.NullMarked;
