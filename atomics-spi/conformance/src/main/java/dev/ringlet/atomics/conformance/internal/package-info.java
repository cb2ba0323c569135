/** The kit's checks, and the processes that they need. Not API. */
@NullMarked
package dev.ringlet.atomics.conformance.internal;

import org.jspecify.annotations.NullMarked;
