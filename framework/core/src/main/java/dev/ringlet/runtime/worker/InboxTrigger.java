package dev.ringlet.runtime.worker;

import dev.ringlet.transport.CallHandler;
import dev.ringlet.transport.EventHandler;
import dev.ringlet.transport.internal.CallInbox;
import dev.ringlet.transport.internal.Inbox;
import java.io.IOException;
import java.util.concurrent.Semaphore;

/** A handler that is released by each message of an inbox. */
abstract class InboxTrigger<V> extends Trigger {
    final Inbox<V> inbox;
    private final String port;
    private boolean onTrial;

    private InboxTrigger(Cell cell, String port, Inbox<V> inbox) {
        super(cell, "handler for port " + port);
        this.port = port;
        this.inbox = inbox;
    }

    /** Handles and finishes the message in hand. */
    abstract void deliver(V message);

    /** Follows the resumption of the inbox. */
    final void lookForSuspects() {
        onTrial = inbox.hasSuspectAhead();
    }

    @Override
    final boolean fire() {
        V message = inbox.take();
        if (message == null) {
            return false;
        }
        if (onTrial && inbox.strikes() >= cell.seat.plan.tries()) {
            return setAside();
        }
        deliver(message);
        return true;
    }

    private boolean setAside() {
        try {
            SetAside.keep(cell.seat, port, inbox);
        } catch (IOException e) {
            cell.failRun("cannot set a message aside (" + e + "); name a writable folder under set-aside");
            return false;
        }
        inbox.skip();
        return true;
    }

    @Override
    final boolean run(int limit) {
        return onTrial ? runOnTrial() : super.run(limit);
    }

    /** Until the suspect has passed, messages go one at a time, and never beside another thread's suspect. */
    private boolean runOnTrial() {
        Semaphore trial = cell.seat.site.trial;
        cycle.pulse(Cycle.RESTING);
        trial.acquireUninterruptibly();
        try {
            return super.run(1);
        } finally {
            lookForSuspects();
            trial.release();
        }
    }

    @Override
    final void publish() {
        inbox.publish();
    }

    @Override
    final void abandon() {
        inbox.skip();
        inbox.publish();
    }

    @Override
    final Inbox<?> inbox() {
        return inbox;
    }

    static final class Events<V> extends InboxTrigger<V> {
        private final EventHandler<V> handler;

        Events(Cell cell, String port, Inbox<V> inbox, EventHandler<V> handler) {
            super(cell, port, inbox);
            this.handler = handler;
        }

        @Override
        void deliver(V event) {
            handler.handle(event);
            inbox.finish();
        }
    }

    static final class Calls<V, W> extends InboxTrigger<V> {
        private final CallInbox<V, W> calls;
        private final CallHandler<V, W> handler;
        private final boolean exact;

        Calls(Cell cell, String port, CallInbox<V, W> calls, CallHandler<V, W> handler) {
            super(cell, port, calls);
            this.calls = calls;
            this.handler = handler;
            exact = cell.seat.plan.exact();
        }

        @Override
        void deliver(V request) {
            calls.answer(request, handler);
            if (!exact) {
                calls.publish(); // The caller should not wait for the rest of the batch.
            }
        }
    }
}
