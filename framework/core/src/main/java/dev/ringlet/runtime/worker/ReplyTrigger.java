package dev.ringlet.runtime.worker;

import dev.ringlet.transport.ReplyHandler;
import dev.ringlet.transport.internal.Replies;

/** A handler that is released by the reply to a call, or by its timeout. */
final class ReplyTrigger<V> extends Trigger {
    private final Replies<V> replies;
    private final ReplyHandler<V> handler;

    ReplyTrigger(Cell cell, String port, Replies<V> replies, ReplyHandler<V> handler) {
        super(cell, "handler for port " + port);
        this.replies = replies;
        this.handler = handler;
    }

    @Override
    boolean fire() {
        return replies.poll(cycle.now, handler);
    }

    @Override
    long due() {
        return replies.deadline();
    }

    @Override
    boolean usesClock() {
        return true;
    }
}
