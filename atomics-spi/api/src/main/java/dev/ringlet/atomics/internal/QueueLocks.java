package dev.ringlet.atomics.internal;

import dev.ringlet.atomics.Capabilities;
import dev.ringlet.atomics.Core;
import org.agrona.concurrent.AtomicBuffer;

/**
 * One core's use of a bank of first-come, first-served locks. Who holds a lock and who waits for it are one word, which
 * changes by compare-and-set, so no death can leave a queue broken. Tickets only put the waiters in order.
 *
 * <pre>
 * for each core, a cache line:   0 its ticket
 * for each lock, a cache line:   0 state: bits 0-55 the waiting cores, bits 56-63 the holder + 1     8 next ticket
 * </pre>
 */
public final class QueueLocks implements Core {
    private static final int LINE = 64;
    private static final int LOCKS_OFFSET = LINE * Capabilities.MAX_CORES;
    private static final int NEXT_TICKET_OFFSET = 8;
    private static final int HOLDER_SHIFT = Capabilities.MAX_CORES;
    private static final long WAITERS = (1L << HOLDER_SHIFT) - 1;
    private static final long FREE = 0;

    private final AtomicBuffer memory;
    private final int core;

    public QueueLocks(AtomicBuffer memory, int core) {
        this.memory = memory;
        this.core = core;
    }

    public static int length(int locks) {
        return offsetOf(locks);
    }

    private static int offsetOf(int lock) {
        return LOCKS_OFFSET + LINE * lock;
    }

    private static long heldBy(int core) {
        return (core + 1L) << HOLDER_SHIFT;
    }

    @Override
    public boolean tryAcquire(int lock) {
        int offset = offsetOf(lock);
        return memory.getLongOpaque(offset) == FREE && memory.compareAndSetLong(offset, FREE, heldBy(core));
    }

    @Override
    public void acquire(int lock) {
        if (tryAcquire(lock)) {
            return;
        }
        int offset = offsetOf(lock);
        memory.putLong(LINE * core, memory.getAndAddLong(offset + NEXT_TICKET_OFFSET, 1)); // Published by the CAS.
        long state;
        do {
            state = memory.getLongVolatile(offset);
        } while (!memory.compareAndSetLong(offset, state, state == FREE ? heldBy(core) : state | 1L << core));
        for (int round = 0; !isMine(memory.getLongAcquire(offset)); ) {
            round = Backoff.pause(round);
            if (round == Backoff.LAST) {
                memory.getAndAddLong(offset + NEXT_TICKET_OFFSET, 0); // Unlike a load, this notices a dead device.
            }
        }
    }

    /** Also leaves the queue, if this core is in it rather than at its head. */
    @Override
    public void release(int lock) {
        int offset = offsetOf(lock);
        long state;
        long next;
        do {
            state = memory.getLongVolatile(offset);
            next = isMine(state) ? handedOn(state & WAITERS) : state & ~(1L << core);
        } while (next != state && !memory.compareAndSetLong(offset, state, next));
    }

    @Override
    public void reset() {
        for (int lock = 0; offsetOf(lock) < memory.capacity(); lock++) {
            release(lock);
        }
    }

    private boolean isMine(long state) {
        return (state & ~WAITERS) == heldBy(core);
    }

    private long handedOn(long waiters) {
        if (waiters == 0) {
            return FREE;
        }
        int first = Long.numberOfTrailingZeros(waiters);
        for (long rest = waiters & (waiters - 1); rest != 0; rest &= rest - 1) {
            int other = Long.numberOfTrailingZeros(rest);
            if (memory.getLong(LINE * other) < memory.getLong(LINE * first)) {
                first = other;
            }
        }
        return heldBy(first) | (waiters & ~(1L << first));
    }
}
