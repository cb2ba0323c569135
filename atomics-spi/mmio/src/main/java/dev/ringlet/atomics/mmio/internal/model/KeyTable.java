package dev.ringlet.atomics.mmio.internal.model;

import dev.ringlet.atomics.mmio.internal.driver.Registers;

/** Entries that are found by their key. Hardware compares them all at once, so this costs no cycles. */
final class KeyTable {
    static final int NONE = Registers.CAM_FULL;

    private final int[] keys = new int[Registers.LOCKS];
    private long used;

    int find(int key) {
        for (long rest = used; rest != 0; rest &= rest - 1) {
            if (keys[Circuit.first(rest)] == key) {
                return Circuit.first(rest);
            }
        }
        return NONE;
    }

    /** Returns the first free entry, now the key's, or {@link #NONE}. */
    int add(int key) {
        int entry = Circuit.first(~used);
        if (entry == keys.length) {
            return NONE;
        }
        keys[entry] = key;
        used |= Circuit.bit(entry);
        return entry;
    }

    void remove(int entry) {
        used &= ~Circuit.bit(entry);
    }
}
