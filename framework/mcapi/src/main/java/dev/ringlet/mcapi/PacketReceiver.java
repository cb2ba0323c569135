package dev.ringlet.mcapi;

import java.time.Duration;

/** The receiving end of a packet channel. */
public final class PacketReceiver implements AutoCloseable {
    private final PacketInlet inlet;

    PacketReceiver(PacketInlet inlet) {
        this.inlet = inlet;
    }

    /**
     * Waits for the next packet, and holds it until {@link Packet#release}. As many can be held as the queue is long;
     * of a state, one.
     */
    public Status receive(Packet into, Duration timeout) {
        into.requireFree();
        Status status = inlet.node.agenda.await(inlet, timeout);
        if (status == Status.SUCCESS) {
            into.requireFree(); // A request may have filled it meanwhile.
            inlet.lend(into);
        }
        return status;
    }

    /** Starts a receive. */
    public void receiveAsync(Packet into, Request request) {
        into.requireFree();
        inlet.node.agenda.idle(request).packet = into;
        inlet.node.agenda.start(request, inlet);
    }

    /** The packets that wait. */
    public int available() {
        return inlet.available();
    }

    /** Disconnects the endpoint, and releases the packets that are held. */
    @Override
    public void close() {
        inlet.close();
    }
}
