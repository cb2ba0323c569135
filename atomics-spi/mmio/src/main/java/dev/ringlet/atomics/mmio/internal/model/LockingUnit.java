package dev.ringlet.atomics.mmio.internal.model;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.LOCKS;

import dev.ringlet.atomics.mmio.internal.driver.Registers;

/**
 * The Java locking unit. One state machine visits the cores in turn. It spends a cycle on a core that has written
 * nothing, and otherwise serves the request before it moves on. A write ends when it is served, a read at once.
 */
public final class LockingUnit extends Circuit {
    /** What serving a request takes. */
    public static final int SERVICE_CYCLES = 5;

    private static final int NOBODY = -1;

    private final KeyTable table = new KeyTable();

    // For each entry. Its queue runs from next, through behind, to last.
    private final int[] owner = new int[LOCKS];
    private final int[] holds = new int[LOCKS];
    private final int[] next = new int[LOCKS];
    private final int[] last = new int[LOCKS];

    // For each core.
    private final int[] status;
    private final int[] behind;

    private int turn;
    private int spent;

    public LockingUnit(int cores) {
        super(cores);
        status = new int[cores];
        behind = new int[cores];
    }

    @Override
    protected long step() {
        long reads = 0;
        for (long rest = busy(); rest != 0; rest &= rest - 1) {
            Port port = ports[first(rest)];
            if (!port.writes) {
                port.data = status[port.core];
                reads |= bit(port.core);
            }
        }
        long served = busy() & ~reads & bit(turn);
        if (served != 0) {
            if (++spent < SERVICE_CYCLES) {
                return reads;
            }
            spent = 0;
            if (ports[turn].address == Registers.JLU_ACQUIRE) {
                status[turn] = acquire(ports[turn].data);
            } else {
                release(ports[turn].data);
            }
        }
        turn = (turn + 1) % cores();
        return reads | served;
    }

    private int acquire(int key) {
        int entry = table.find(key);
        if (entry == KeyTable.NONE) {
            entry = table.add(key);
            if (entry == KeyTable.NONE) {
                return Registers.JLU_FULL;
            }
            owner[entry] = turn;
            next[entry] = NOBODY;
        }
        if (owner[entry] == turn) {
            holds[entry]++;
            return 0;
        }
        if (next[entry] == NOBODY) {
            next[entry] = turn;
        } else {
            behind[last[entry]] = turn;
        }
        last[entry] = turn;
        behind[turn] = NOBODY;
        return Registers.JLU_WAITING;
    }

    private void release(int key) {
        int entry = table.find(key);
        if (entry == KeyTable.NONE || owner[entry] != turn || --holds[entry] > 0) {
            return;
        }
        int heir = next[entry];
        if (heir == NOBODY) {
            table.remove(entry);
        } else {
            owner[entry] = heir;
            holds[entry] = 1;
            next[entry] = behind[heir];
            status[heir] = 0;
        }
    }
}
