package dev.ringlet.transport;

/** Publishes the latest value. It never waits. */
public interface StateWriter<W> {
    /** Starts a new value, with every field at zero. */
    W claim();

    /** Makes the claimed value the latest. */
    void commit();
}
