package dev.ringlet.mcapi;

import java.time.Duration;
import org.agrona.DirectBuffer;

/** The sending end of a packet channel. */
public final class PacketSender implements AutoCloseable {
    private final Outlet outlet;

    PacketSender(Outlet outlet) {
        this.outlet = outlet;
    }

    /** Sends the first {@code length} bytes of a buffer, waiting for room if need be. */
    public Status send(DirectBuffer packet, int length, Duration timeout) {
        return outlet.send(packet, length, timeout);
    }

    /** Starts a send. Leave the buffer alone until the request has finished. */
    public void sendAsync(DirectBuffer packet, int length, Request request) {
        outlet.sendAsync(packet, length, request);
    }

    /** Disconnects the endpoint. What it has sent is still delivered. */
    @Override
    public void close() {
        outlet.close();
    }
}
