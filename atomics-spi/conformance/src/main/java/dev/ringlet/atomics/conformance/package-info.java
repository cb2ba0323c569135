/** The checks that every atomics provider must pass. Extend {@link dev.ringlet.atomics.conformance.ConformanceKit}. */
@NullMarked
package dev.ringlet.atomics.conformance;

import org.jspecify.annotations.NullMarked;
