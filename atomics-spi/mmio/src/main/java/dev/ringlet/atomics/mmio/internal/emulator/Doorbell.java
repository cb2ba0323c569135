package dev.ringlet.atomics.mmio.internal.emulator;

import dev.ringlet.affinity.NativeLibrary;
import dev.ringlet.affinity.internal.Futex;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.AtomicBuffer;

/** A shared word that one thread sleeps on. It arms the bell, looks for work once more, and then sleeps. */
final class Doorbell {
    /** The longest sleep, which bounds the delay when a process dies between its store and its ring. */
    static final long SLEEP_NANOS = 50_000_000;

    private static final boolean FUTEX = NativeLibrary.isAvailable();
    private static final long LONGEST_NAP_NANOS = 10_000_000;
    private static final int ARMED = 1;

    private final AtomicBuffer memory;
    private final int offset;

    Doorbell(AtomicBuffer memory, int offset) {
        this.memory = memory;
        this.offset = offset;
        if (!FUTEX) {
            memory.putIntVolatile(Backplane.NO_FUTEX_OFFSET, 1);
        }
    }

    void arm() {
        memory.putIntVolatile(offset, ARMED);
    }

    void disarm() {
        memory.putIntRelease(offset, 0);
    }

    /** A process without futexes can wake nobody, so then all nap, for a fraction of the time waited already. */
    void sleep(long waitedNanos) {
        if (FUTEX && memory.getIntVolatile(Backplane.NO_FUTEX_OFFSET) == 0) {
            Futex.await(memory.addressOffset() + offset, ARMED, SLEEP_NANOS);
        } else {
            LockSupport.parkNanos(Math.min(waitedNanos / 8, LONGEST_NAP_NANOS));
        }
    }

    /** Call it after a volatile store of the work. */
    void ring() {
        if (FUTEX && memory.getIntVolatile(offset) == ARMED) {
            Futex.clearAndWake(memory.addressOffset() + offset);
        }
    }
}
