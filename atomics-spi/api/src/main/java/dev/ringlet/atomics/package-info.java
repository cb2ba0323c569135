/** Atomic words and barriers on memory that processes share, from a provider chosen by name. */
@NullMarked
package dev.ringlet.atomics;

import org.jspecify.annotations.NullMarked;
