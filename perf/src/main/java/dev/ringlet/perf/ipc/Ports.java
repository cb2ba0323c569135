package dev.ringlet.perf.ipc;

import dev.ringlet.actor.Release;

/** A {@link Player}'s ports, where they change with the traffic. */
interface Ports {
    /** Precedes each slice, on both sides. */
    void prepare(Traffic traffic);

    /** Holds {@code sender} back while there is no room. */
    Release guard(Release sender);

    void send(long token);
}
