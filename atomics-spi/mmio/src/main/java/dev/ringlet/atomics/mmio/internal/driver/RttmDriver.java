package dev.ringlet.atomics.mmio.internal.driver;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_COMMIT;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_COMMITTED;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_ENTRIES;

import dev.ringlet.atomics.Core;

/** Drives the real-time transactional memory. */
public record RttmDriver(Bus bus) implements Core {
    /** The device cannot abort, but a transaction that has overflowed the buffer cannot commit. */
    @Override
    public void reset() {
        for (int word = 0; word <= RTTM_ENTRIES; word++) {
            read(word);
        }
        commit();
    }

    @Override
    public int read(int word) {
        return bus.read(Integer.BYTES * word);
    }

    @Override
    public void write(int word, int value) {
        bus.write(Integer.BYTES * word, value);
    }

    @Override
    public boolean commit() {
        return bus.read(RTTM_COMMIT) == RTTM_COMMITTED;
    }
}
