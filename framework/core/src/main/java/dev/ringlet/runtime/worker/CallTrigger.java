package dev.ringlet.runtime.worker;

import dev.ringlet.transport.CallHandler;
import dev.ringlet.transport.internal.CallInbox;

/** A handler that is released by each request. A template for {@link Copies}. */
final class CallTrigger<V, W> extends InboxTrigger<V> {
    private final CallInbox<V, W> calls;
    private final CallHandler<V, W> handler;

    CallTrigger(Cell cell, String port, CallInbox<V, W> calls, CallHandler<V, W> handler) {
        super(cell, port, calls);
        this.calls = calls;
        this.handler = handler;
    }

    @Override
    int fire(int limit) {
        return isClear() ? deliver(limit) : fireWithCare(limit);
    }

    @Override
    int deliver(int limit) {
        int runs = 0;
        for (V request; runs < limit && mayRun() && (request = calls.take()) != null; runs++) {
            handler.answer(request, calls.openReply());
            calls.sendReply();
        }
        return runs;
    }
}
