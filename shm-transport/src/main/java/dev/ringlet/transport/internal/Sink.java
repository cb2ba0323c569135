package dev.ringlet.transport.internal;

/** Where an {@link Outbox} puts its messages. */
interface Sink {
    long FULL = 0;

    boolean hasRoom(int messages);

    /** The address of room for the longest message, or {@link #FULL}. */
    long claim();

    void commit(int length);

    void abort();
}
