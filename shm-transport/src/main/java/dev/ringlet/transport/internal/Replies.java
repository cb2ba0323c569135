package dev.ringlet.transport.internal;

import dev.ringlet.message.MessageType;
import dev.ringlet.message.internal.MovableWindow;
import dev.ringlet.transport.ReplyHandler;
import dev.ringlet.transport.ReplyHandler.Failure;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The receiving half of a caller's end: it settles each call, in order, by its reply or its timeout. The reply is
 * copied out, so that the handler's next call can already reuse the slot.
 */
public final class Replies<V> implements Cursor {
    private final CallOutbox<?> calls;
    private final CallLane lane;
    private final UnsafeBuffer copy;
    private final MovableWindow window;
    private final V view;
    private long settled;

    Replies(CallOutbox<?> calls, MessageType<V, ?> type) {
        this.calls = calls;
        lane = calls.lane;
        copy = Memory.allocate(type.maxSize());
        window = new MovableWindow(type.maxSize(), copy);
        view = type.view(window);
    }

    /** When the oldest open call times out; {@code Long.MAX_VALUE} if there is none. */
    public long deadline() {
        return settled == calls.requests.position ? Long.MAX_VALUE : calls.deadline(CallLane.number(settled) + 1);
    }

    /** Hands over the outcome of the oldest open call, if it has one by {@code now}. */
    public boolean poll(long now, ReplyHandler<V> handler) {
        if (settled == calls.requests.position) {
            return false;
        }
        long next = lane.next(settled);
        long call = CallLane.number(next);
        if (!lane.isAnswered(next)) {
            if (now < calls.deadline(call)) {
                return false;
            }
            settle(next);
            handler.onFailure(call, Failure.TIMED_OUT);
            return true;
        }
        int length = lane.replyLength(next);
        if (length == CallLane.FAILED) {
            settle(next);
            handler.onFailure(call, Failure.HANDLER_FAILED);
            return true;
        }
        Memory.copy(lane.replyAddress(next), copy.addressOffset(), length);
        settle(next);
        window.show(copy.addressOffset(), length);
        handler.onReply(call, view);
        window.shut();
        return true;
    }

    private void settle(long position) {
        settled = position;
        if (!calls.requests.staged) {
            publish();
        }
    }

    @Override
    public long position() {
        return settled;
    }

    @Override
    public void publish() {
        lane.buffer.putLongRelease(Lane.SETTLED_OFFSET, settled);
    }

    /** Follows the resumption of the requests. Calls that a predecessor left open get their time afresh. */
    @Override
    public void resume(long committed) {
        settled = Math.max(committed, lane.buffer.getLong(Lane.SETTLED_OFFSET));
        long open = calls.lastCall() - CallLane.number(settled);
        if (open < 0 || open > lane.capacity) {
            throw lane.corrupt("the number of open calls", open);
        }
        publish();
        for (long call = CallLane.number(settled) + 1; call <= calls.lastCall(); call++) {
            calls.startTimeout(call);
        }
    }
}
