package dev.ringlet.atomics.cpu;

import dev.ringlet.atomics.Core;
import dev.ringlet.atomics.internal.Backoff;
import org.agrona.concurrent.AtomicBuffer;

/** One core's use of a bank of test-and-test-and-set locks. Each is a cache line that holds its holder's core + 1. */
final class SpinLocks implements Core {
    private static final int LINE = 64;
    private static final int FREE = 0;

    private final AtomicBuffer memory;
    private final int mine;

    SpinLocks(AtomicBuffer memory, int core) {
        this.memory = memory;
        mine = core + 1;
    }

    static int length(int locks) {
        return LINE * locks;
    }

    @Override
    public boolean tryAcquire(int lock) {
        return memory.getIntOpaque(LINE * lock) == FREE && memory.compareAndSetInt(LINE * lock, FREE, mine);
    }

    @Override
    public void acquire(int lock) {
        for (int round = 0; !tryAcquire(lock); ) {
            round = Backoff.pause(round);
        }
    }

    @Override
    public void release(int lock) {
        memory.putIntRelease(LINE * lock, FREE);
    }

    @Override
    public void reset() {
        for (int lock = 0; length(lock) < memory.capacity(); lock++) {
            if (memory.getIntVolatile(LINE * lock) == mine) {
                release(lock);
            }
        }
    }
}
