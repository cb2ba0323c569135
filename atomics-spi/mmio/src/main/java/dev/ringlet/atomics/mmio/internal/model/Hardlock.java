package dev.ringlet.atomics.mmio.internal.model;

import dev.ringlet.atomics.mmio.internal.driver.Registers;

/**
 * Each lock is a register with a request bit for each core, and a register that names the current core. That core owns
 * the lock while its bit is set. {@code hardlock.v} is the same circuit.
 */
public class Hardlock extends Circuit {
    private final long[] requests;
    private final int[] current;

    /** The locks whose requests changed in the last cycle. No other arbiter has anything to do. */
    private long changed;

    public Hardlock(int cores, int locks) {
        super(cores);
        requests = new long[locks];
        current = new int[locks];
    }

    @Override
    protected long step() {
        return stepLocks(busy());
    }

    final long stepLocks(long cores) {
        for (; changed != 0; changed &= changed - 1) {
            arbitrate(first(changed));
        }
        long ended = 0;
        for (long rest = cores; rest != 0; rest &= rest - 1) {
            Port port = ports[first(rest)];
            int lock = (port.data >>> 1) % requests.length;
            boolean acquires = (port.data & Registers.ACQUIRE) != 0;
            if (port.writes && port.cycle == 1) {
                requests[lock] = acquires ? requests[lock] | bit(port.core) : requests[lock] & ~bit(port.core);
                changed |= bit(lock);
            }
            ended |= !acquires || current[lock] == port.core ? bit(port.core) : 0;
        }
        return ended;
    }

    /** Moves to the first request at or after the current core, round the ring. */
    private void arbitrate(int lock) {
        long onward = requests[lock] & (-1L << current[lock]);
        if (requests[lock] != 0) {
            current[lock] = first(onward != 0 ? onward : requests[lock]);
        }
    }

    @Override
    public boolean isAtRest() {
        return changed == 0;
    }
}
