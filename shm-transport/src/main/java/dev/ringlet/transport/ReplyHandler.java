package dev.ringlet.transport;

/** Learns how each call ended. */
public interface ReplyHandler<V> {
    /** Why a call has no reply. */
    enum Failure {
        /** No reply came in time. The request may still be handled; a late reply is discarded. */
        TIMED_OUT,
        /** The responder's handler failed on the request. */
        HANDLER_FAILED
    }

    void onReply(long call, V reply);

    void onFailure(long call, Failure failure);
}
