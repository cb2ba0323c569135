package dev.ringlet.atomics.mmio.internal.model;

import dev.ringlet.atomics.mmio.internal.driver.Registers;

/** A scratchpad whose every read is a compare-and-swap. Writes go to the core's own two registers, and need no slot. */
public final class CasUnit extends TdmMemory {
    /** A load, a comparison and a store. */
    private static final int SLOT_CYCLES = 3;

    private final int[] expected;
    private final int[] replacement;

    public CasUnit(int cores) {
        super(cores, Registers.WORDS, SLOT_CYCLES);
        expected = new int[cores];
        replacement = new int[cores];
    }

    @Override
    protected long step() {
        long writes = 0;
        for (long rest = busy(); rest != 0; rest &= rest - 1) {
            Port port = ports[first(rest)];
            if (port.writes) {
                int[] registers = (port.address & Registers.CAS_NEW) == 0 ? expected : replacement;
                registers[port.core] = port.data;
                writes |= bit(port.core);
            }
        }
        return writes | stepSlot(busy() & ~writes);
    }

    @Override
    void serve(Port port) {
        int word = port.word(words.length);
        port.data = words[word];
        if (port.data == expected[port.core]) {
            words[word] = replacement[port.core];
        }
    }
}
