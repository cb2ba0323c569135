/** Mapped regions, their layouts and the protocols on them. Not API. */
@NullMarked
package dev.ringlet.transport.internal;

import org.jspecify.annotations.NullMarked;
