package dev.ringlet.transport.internal;

/** A word of the runtime's own state that commits with an exact actor's step, such as a timer's due time. */
public final class Memo {
    public long value;

    public Memo(long value) {
        this.value = value;
    }
}
