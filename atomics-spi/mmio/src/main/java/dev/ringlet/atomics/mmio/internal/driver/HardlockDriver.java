package dev.ringlet.atomics.mmio.internal.driver;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.ACQUIRE;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.HARDLOCK;

import dev.ringlet.atomics.Core;

/** Drives a Hardlock, or with one lock the global lock. */
public record HardlockDriver(Bus bus, int locks) implements Core {
    /** A release by anyone but the owner does nothing. */
    @Override
    public void reset() {
        for (int lock = 0; lock < locks; lock++) {
            release(lock);
        }
    }

    @Override
    public void acquire(int lock) {
        bus.write(HARDLOCK, lock << 1 | ACQUIRE);
    }

    @Override
    public void release(int lock) {
        bus.write(HARDLOCK, lock << 1);
    }
}
