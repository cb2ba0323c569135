package dev.ringlet.mcapi;

import java.time.Duration;

/** The sending end of a scalar channel. */
public final class ScalarSender implements AutoCloseable {
    private final Outlet outlet;

    ScalarSender(Outlet outlet) {
        this.outlet = outlet;
    }

    /** Sends as many of a value's low bits as the channel has, waiting for room if need be. */
    public Status send(long value, Duration timeout) {
        return outlet.send(value, timeout);
    }

    /** Starts a request that finishes when a send would not wait. */
    public void whenReady(Request request) {
        outlet.node.agenda.start(outlet.node.agenda.idle(request), outlet);
    }

    /** Disconnects the endpoint. What it has sent is still delivered. */
    @Override
    public void close() {
        outlet.close();
    }
}
