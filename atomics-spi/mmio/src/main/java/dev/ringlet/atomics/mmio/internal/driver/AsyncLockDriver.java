package dev.ringlet.atomics.mmio.internal.driver;

import dev.ringlet.atomics.Core;

/** Drives the asynchronous lock, which has a register for each lock. */
public record AsyncLockDriver(Bus bus) implements Core {
    /** A release only lowers this core's own request. */
    @Override
    public void reset() {
        for (int lock = 0; lock < Registers.LOCKS; lock++) {
            release(lock);
        }
    }

    @Override
    public void acquire(int lock) {
        bus.read(Integer.BYTES * lock);
    }

    @Override
    public void release(int lock) {
        bus.write(Integer.BYTES * lock, 0);
    }
}
