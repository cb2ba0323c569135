package dev.ringlet.atomics.mmio;

import dev.ringlet.atomics.mmio.internal.model.Circuit;
import java.nio.file.Path;

/** {@code hardlock.v}, compiled by {@code src/test/verilator/build}. */
final class VerilatedHardlock extends Circuit {
    static final String LIBRARY = "ringlet.hardlock";
    static final int CORES = 32;

    static {
        System.load(Path.of(System.getProperty(LIBRARY)).toAbsolutePath().toString());
    }

    private final long handle = create();
    private final int[] words = new int[CORES];
    private boolean written;

    VerilatedHardlock() {
        super(CORES);
    }

    @Override
    protected long step() {
        int en = 0;
        for (long rest = busy(); rest != 0; rest &= rest - 1) {
            Port port = ports[first(rest)];
            words[port.core] = port.data;
            en |= port.writes && port.cycle == 1 ? 1 << port.core : 0;
        }
        written = en != 0;
        return busy() & ~Integer.toUnsignedLong(cycle(handle, en, words));
    }

    @Override
    public boolean isAtRest() {
        return !written;
    }

    private static native long create();

    /** Returns {@code blocked}. */
    private static native int cycle(long handle, int en, int[] words);
}
