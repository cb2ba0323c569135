package dev.ringlet.mcapi;

/** What a receiver gets of the things sent to it. */
public enum Policy {
    /** Every one, in order. A sender waits for room. */
    FIFO,
    /** The newest that it has not had. A sender never waits. */
    STATE
}
