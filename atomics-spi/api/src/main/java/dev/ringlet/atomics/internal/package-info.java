/** Builds what users see on the little that a device offers. Not API. */
@NullMarked
package dev.ringlet.atomics.internal;

import org.jspecify.annotations.NullMarked;
