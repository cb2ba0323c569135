package dev.ringlet.transport;

/** What a receiver's full queue means. */
public enum Overflow {
    /** The sender has no room until the receiver catches up. Nothing is lost. */
    HOLD,
    /** The new event is dropped, for this receiver alone. */
    DROP_NEWEST,
    /** The oldest waiting event is dropped, for this receiver alone. */
    DROP_OLDEST
}
