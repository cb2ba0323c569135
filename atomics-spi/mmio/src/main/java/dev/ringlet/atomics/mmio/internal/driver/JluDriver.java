package dev.ringlet.atomics.mmio.internal.driver;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.JLU_ACQUIRE;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.JLU_FULL;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.JLU_RELEASE;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.JLU_STATUS;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.JLU_WAITING;

/** Drives the Java locking unit. */
public final class JluDriver extends KeyedDriver {
    private final Bus bus;

    public JluDriver(Bus bus) {
        this.bus = bus;
    }

    @Override
    void enter(int key) {
        bus.write(JLU_ACQUIRE, key);
        int status = bus.read(JLU_STATUS);
        if ((status & JLU_FULL) != 0) {
            throw outOfLocks();
        }
        if ((status & JLU_WAITING) != 0) {
            awaitGrant();
        }
    }

    @Override
    void exit(int key) {
        bus.write(JLU_RELEASE, key);
    }

    /** A place in a queue cannot be withdrawn, and a release by anyone but the owner does nothing. */
    @Override
    void giveUp(int key) {
        awaitGrant();
        exit(key);
    }

    private void awaitGrant() {
        bus.poll(JLU_STATUS, JLU_WAITING, 0);
    }
}
