/** The stored description of a message. Not API. */
@NullMarked
package dev.ringlet.message.internal;

import org.jspecify.annotations.NullMarked;
