/** Channels in memory-mapped files, and their ends. Each end belongs to one thread at a time. */
@NullMarked
package dev.ringlet.transport;

import org.jspecify.annotations.NullMarked;
