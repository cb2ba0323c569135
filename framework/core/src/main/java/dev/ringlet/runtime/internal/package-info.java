/** A run's shared files, as the supervisor, the workers and the tools see them. Not API. */
@NullMarked
package dev.ringlet.runtime.internal;

import org.jspecify.annotations.NullMarked;
