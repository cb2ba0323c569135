package dev.ringlet.atomics.mmio.internal.driver;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAS_EXPECTED;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAS_NEW;

import dev.ringlet.atomics.Core;

/** Drives the CAS unit. A lock is a word that holds its holder's core + 1, so that a reset can tell its own. */
public record CasDriver(Bus bus, int core) implements Core {
    private static final int FREE = 0;

    @Override
    public void reset() {
        prepare(core + 1, FREE);
        for (int lock = 0; lock < Registers.LOCKS; lock++) {
            bus.read(Integer.BYTES * lock);
        }
    }

    @Override
    public void acquire(int lock) {
        prepare(FREE, core + 1);
        bus.poll(Integer.BYTES * lock, ~0, FREE);
    }

    @Override
    public boolean tryAcquire(int lock) {
        return compareAndExchange(lock, FREE, core + 1) == FREE;
    }

    @Override
    public void release(int lock) {
        prepare(core + 1, FREE);
        bus.poll(Integer.BYTES * lock, ~0, core + 1);
    }

    /** Returns what the word held. */
    public int compareAndExchange(int word, int expected, int value) {
        prepare(expected, value);
        return bus.read(Integer.BYTES * word);
    }

    private void prepare(int expected, int value) {
        bus.write(CAS_EXPECTED, expected);
        bus.write(CAS_NEW, value);
    }
}
