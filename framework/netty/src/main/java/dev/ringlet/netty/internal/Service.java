package dev.ringlet.netty.internal;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;

/** The side of a bridge that faces the actors. */
interface Service {
    /** Comes before any channel. */
    default void open(EventLoop loop) {}

    /** Takes on a new channel: a connection, or the one socket of a UDP server. */
    void serve(Channel channel);

    /** Sends what is left to send, and starts closing. */
    void close();
}
