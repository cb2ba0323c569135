package dev.ringlet.atomics.mmio.internal.driver;

import dev.ringlet.atomics.AtomicsException;
import dev.ringlet.atomics.Core;
import java.util.Arrays;

/**
 * Drives a device that finds locks by key. A lock's key is its number, and there are no more locks than entries.
 *
 * <p>Re-entries are counted here and never reach the device. No register tells a count, so a reset could not otherwise
 * know how often to release.
 */
abstract class KeyedDriver implements Core {
    private final int[] holds = new int[Registers.LOCKS];

    abstract void enter(int key);

    abstract void exit(int key);

    /** Gives up a key, whether this core holds it, waits for it or does neither. */
    abstract void giveUp(int key);

    @Override
    public final void reset() {
        Arrays.fill(holds, 0);
        for (int key = 0; key < holds.length; key++) {
            giveUp(key);
        }
    }

    @Override
    public final void acquire(int lock) {
        if (holds[lock] == 0) {
            enter(lock);
        }
        holds[lock]++;
    }

    @Override
    public final void release(int lock) {
        if (--holds[lock] == 0) {
            exit(lock);
        }
    }

    static AtomicsException outOfLocks() {
        return new AtomicsException("the device is out of locks; see that it has " + Registers.LOCKS
                + " entries and that nothing else uses it");
    }
}
