package dev.ringlet.runtime.worker;

import dev.ringlet.transport.EventHandler;
import dev.ringlet.transport.internal.Inbox;

/** A handler that is released by each event. A template for {@link Copies}. */
final class EventTrigger<V> extends InboxTrigger<V> {
    private final EventHandler<V> handler;

    EventTrigger(Cell cell, String port, Inbox<V> inbox, EventHandler<V> handler) {
        super(cell, port, inbox);
        this.handler = handler;
    }

    @Override
    int fire(int limit) {
        return isClear() ? deliver(limit) : fireWithCare(limit);
    }

    @Override
    int deliver(int limit) {
        Inbox<V> inbox = this.inbox;
        EventHandler<V> handler = this.handler;
        int runs = 0;
        for (V event; runs < limit && mayRun() && (event = inbox.take()) != null; runs++) {
            handler.handle(event);
            inbox.finish();
        }
        return runs;
    }
}
