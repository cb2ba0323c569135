package dev.ringlet.transport.internal;

import dev.ringlet.message.MessageType;
import dev.ringlet.message.internal.MovableWindow;
import dev.ringlet.transport.CallHandler;

/** The responder's end of a call channel. Publishing sends the replies. */
public final class CallInbox<V, W> extends Inbox<V> {
    private final int minReplySize;
    private final MovableWindow replyWindow;
    private final W reply;

    CallInbox(LaneReader[] lanes, MessageType<V, ?> requestType, MessageType<?, W> replyType) {
        super(lanes, lanes.length, requestType);
        minReplySize = replyType.minSize();
        replyWindow = new MovableWindow(replyType.maxSize(), lanes);
        reply = replyType.writer(replyWindow);
    }

    /** Has the request in hand answered in place, and finishes it. */
    public void answer(V request, CallHandler<V, W> handler) {
        long address = ((CallLane.Reader) lane).replyAddress();
        Memory.zero(address, minReplySize);
        replyWindow.show(address, minReplySize);
        handler.answer(request, reply);
        finishWith(replyWindow.length());
    }

    @Override
    public void skip() {
        finishWith(CallLane.FAILED);
    }

    private void finishWith(int replyLength) {
        ((CallLane.Reader) lane).replyLength(replyLength);
        replyWindow.shut();
        finish();
    }
}
