package dev.ringlet.mcapi;

import java.time.Duration;

/** The receiving end of a scalar channel. */
public final class ScalarReceiver implements AutoCloseable {
    private final Inlet inlet;
    private long value;

    ScalarReceiver(Inlet inlet) {
        this.inlet = inlet;
    }

    /** Waits for the next scalar, which is then the {@link #value}. */
    public Status receive(Duration timeout) {
        Status status = inlet.node.agenda.await(inlet, timeout);
        if (status == Status.SUCCESS) {
            value = inlet.takeScalar();
        }
        return status;
    }

    /** The scalar last received, with zeros above the channel's bits. Cast it to have its sign. */
    public long value() {
        return value;
    }

    /** Starts a request that finishes when a receive would not wait. */
    public void whenReady(Request request) {
        inlet.node.agenda.start(inlet.node.agenda.idle(request), inlet);
    }

    /** The scalars that wait. */
    public int available() {
        return inlet.available();
    }

    /** Disconnects the endpoint. */
    @Override
    public void close() {
        inlet.close();
    }
}
