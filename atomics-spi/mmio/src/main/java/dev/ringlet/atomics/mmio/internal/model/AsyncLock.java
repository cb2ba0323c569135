package dev.ringlet.atomics.mmio.internal.model;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.LOCKS;

/**
 * A tree of two-input arbiters for each lock. A command spends one cycle reaching its flip-flop, one in the tree, which
 * settles within a cycle, and one in the synchroniser on the way back.
 */
public final class AsyncLock extends Circuit {
    private static final int NOBODY = 0;
    private static final int ROOT = 1;

    /** The tree is a heap: arbiter a has the inputs 2a and 2a + 1, and core c is input leaves + c. */
    private final int leaves;

    private final long[] requests = new long[LOCKS];
    private final long[] grants = new long[LOCKS];

    /** For each lock and arbiter, the input that it has let through, and the one before. */
    private final int[][] chosen;

    private final int[][] previous;

    private long changed;
    private boolean settling;

    public AsyncLock(int cores) {
        super(cores);
        leaves = leaves(cores);
        chosen = new int[LOCKS][leaves];
        previous = new int[LOCKS][leaves];
    }

    /** The number of cores, rounded up to a power of two. */
    public static int leaves(int cores) {
        return Integer.highestOneBit(2 * cores - 1);
    }

    /** The stages go last to first, so that each sees what the one before it held a cycle ago. */
    @Override
    protected long step() {
        long ended = 0;
        for (long rest = busy(); rest != 0; rest &= rest - 1) {
            Port port = ports[first(rest)];
            boolean granted = (grants[port.word(LOCKS)] & bit(port.core)) != 0;
            ended |= port.cycle > 2 && granted != port.writes ? bit(port.core) : 0;
        }
        settling = changed != 0;
        for (; changed != 0; changed &= changed - 1) {
            settle(first(changed));
        }
        for (long rest = busy(); rest != 0; rest &= rest - 1) {
            Port port = ports[first(rest)];
            if (port.cycle == 1) {
                int lock = port.word(LOCKS);
                requests[lock] = port.writes ? requests[lock] & ~bit(port.core) : requests[lock] | bit(port.core);
                changed |= bit(lock);
            }
        }
        return ended;
    }

    /** A release frees every arbiter between the owner and the root. Each then favours its other input. */
    private void settle(int lock) {
        int[] choice = chosen[lock];
        if ((grants[lock] & ~requests[lock]) != 0) {
            for (int input = leaves + first(grants[lock]); input > ROOT; input /= 2) {
                previous[lock][input / 2] = input;
                choice[input / 2] = NOBODY;
            }
        }
        for (int arbiter = leaves - 1; arbiter >= ROOT; arbiter--) {
            int favoured = previous[lock][arbiter] == 2 * arbiter ? 2 * arbiter + 1 : 2 * arbiter;
            if (choice[arbiter] == NOBODY) {
                choice[arbiter] = asks(lock, favoured) ? favoured : asks(lock, favoured ^ 1) ? favoured ^ 1 : NOBODY;
            }
        }
        int input = ROOT;
        while (input < leaves && choice[input] != NOBODY) {
            input = choice[input];
        }
        grants[lock] = input < leaves ? 0 : requests[lock] & bit(input - leaves);
    }

    private boolean asks(int lock, int input) {
        return input < leaves ? chosen[lock][input] != NOBODY : (requests[lock] & bit(input - leaves)) != 0;
    }

    @Override
    public boolean isAtRest() {
        return changed == 0 && !settling;
    }
}
