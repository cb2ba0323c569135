package dev.ringlet.transport;

/** What a channel carries, and how. */
public enum ChannelKind {
    /** Events of varying length from any number of senders, with priorities. */
    MESSAGE,
    /** Events from one sender, in stamped slots. */
    PACKET,
    /** Events of 1, 2, 4 or 8 bytes from one sender, packed into cache lines. */
    SCALAR,
    /** The latest value of one writer, for any number of readers. */
    STATE,
    /** Requests from any number of callers to one responder, and its replies. */
    CALL;

    /** Whether it queues every value for its receivers. */
    public boolean carriesEvents() {
        return this == MESSAGE || this == PACKET || this == SCALAR;
    }
}
