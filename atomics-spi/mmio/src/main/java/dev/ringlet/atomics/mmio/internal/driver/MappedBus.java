package dev.ringlet.atomics.mmio.internal.driver;

import dev.ringlet.atomics.internal.Backoff;
import java.lang.invoke.VarHandle;
import org.agrona.concurrent.AtomicBuffer;

/**
 * A window of mapped memory. Each access is one 32-bit load or store, in program order.
 *
 * @param whilePolling throws if there is no use in waiting
 */
public record MappedBus(AtomicBuffer window, Runnable whilePolling) implements Bus {
    @Override
    public int read(int address) {
        return window.getIntVolatile(address);
    }

    /** The JVM may make a volatile store by an exchange, which a device would see as a read too. Hence the fences. */
    @Override
    public void write(int address, int value) {
        VarHandle.releaseFence();
        window.putInt(address, value);
        VarHandle.fullFence();
    }

    @Override
    public void poll(int address, int mask, int expected) {
        for (int round = 0; (read(address) & mask) != expected; round = Backoff.pause(round)) {
            whilePolling.run();
        }
    }
}
