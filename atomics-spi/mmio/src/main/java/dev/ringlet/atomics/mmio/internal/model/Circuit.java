package dev.ringlet.atomics.mmio.internal.model;

/** A clocked device with a port for each core. A set of cores is the bits of a {@code long}. */
public abstract class Circuit {
    /** One core's access. */
    protected static final class Port {
        public final int core;
        public boolean writes;
        public int address;

        /** The value written, or the answer to a read. */
        public int data;

        /** The number of the access's present cycle, from 1. */
        public long cycle;

        private Port(int core) {
            this.core = core;
        }

        int word(int words) {
            return (address >>> 2) % words;
        }
    }

    protected final Port[] ports;
    private long busy;

    protected Circuit(int cores) {
        if (cores < 1 || cores > Long.SIZE) {
            throw new IllegalArgumentException("a device has 1 to " + Long.SIZE + " cores, not " + cores);
        }
        ports = new Port[cores];
        for (int core = 0; core < cores; core++) {
            ports[core] = new Port(core);
        }
    }

    public final int cores() {
        return ports.length;
    }

    /** The cores whose accesses have not ended. */
    public final long busy() {
        return busy;
    }

    /** Begins an access in the coming cycle. The core must not be busy. */
    public final void begin(int core, boolean writes, int address, int data) {
        Port port = ports[core];
        port.writes = writes;
        port.address = address;
        port.data = writes ? data : 0;
        port.cycle = 0;
        busy |= bit(core);
    }

    /** Runs one clock cycle, and returns the cores whose accesses end with it. */
    public final long tick() {
        for (long rest = busy; rest != 0; rest &= rest - 1) {
            ports[first(rest)].cycle++;
        }
        long ended = step();
        busy &= ~ended;
        return ended;
    }

    /** The answer to a core's read, once that has ended. */
    public final int answer(int core) {
        return ports[core].data;
    }

    /** Whether no access can end before another begins, so that an emulator may stop the clock. */
    public boolean isAtRest() {
        return busy == 0;
    }

    /** Does the work of {@link #tick}. */
    protected abstract long step();

    public static long bit(int core) {
        return 1L << core;
    }

    public static int first(long cores) {
        return Long.numberOfTrailingZeros(cores);
    }
}
