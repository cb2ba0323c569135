package dev.ringlet.runtime.worker;

import dev.ringlet.transport.ReplyHandler;
import dev.ringlet.transport.internal.Replies;
import java.util.List;

/** A handler that is released by the reply to a call, or by its timeout. */
final class ReplyTrigger<V> extends Trigger {
    /** A timeout may come a little late; reading the clock after every reply would delay every next one. */
    private static final int BATCHES_PER_CLOCK_READ = 32;

    private final Replies<V> replies;
    private final ReplyHandler<V> handler;

    ReplyTrigger(Cell cell, String port, Replies<V> replies, ReplyHandler<V> handler) {
        super(cell, "handler for port " + port, List.of(replies.watch()));
        this.replies = replies;
        this.handler = handler;
    }

    @Override
    int fire(int limit) {
        int runs = 0;
        while (runs < limit && mayRun() && replies.poll(cycle.now, handler)) {
            runs++;
        }
        return runs;
    }

    @Override
    void aim() {
        replies.rest();
    }

    @Override
    boolean hasInput() {
        return replies.isWaiting();
    }

    @Override
    long due() {
        return replies.due();
    }

    @Override
    int batchesPerClockRead() {
        return Math.min(super.batchesPerClockRead(), BATCHES_PER_CLOCK_READ);
    }
}
