package dev.ringlet.runtime.worker;

/** A word of the runtime's own state that commits with an exact actor's step, such as a timer's due time. */
final class Memo {
    long value;

    Memo(long value) {
        this.value = value;
    }
}
