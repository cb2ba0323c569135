/**
 * The bridges. A {@link Bridge} is an actor whose thread runs a Netty loop between handlers, so everything here is
 * single-threaded. Netty's callbacks only queue what has come and raise a signal; ports are used in handlers alone.
 */
@NullMarked
package dev.ringlet.netty.internal;

import org.jspecify.annotations.NullMarked;
