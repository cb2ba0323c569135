package dev.ringlet.atomics.cpu;

import dev.ringlet.atomics.Core;
import dev.ringlet.atomics.SharedFile;
import dev.ringlet.atomics.internal.QueueLocks;
import java.nio.file.Path;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A bank of spin locks, a bank of queue locks and the software transactional memory, each in a file of its own. */
final class CpuCore implements Core {
    static final int BANK = 256;

    private final SpinLocks spinLocks;
    private final QueueLocks queueLocks;
    private final SoftwareMemory memory;
    private final int[] holds = new int[2 * BANK];

    CpuCore(Path directory, int core) {
        spinLocks = new SpinLocks(map(directory, "cpu-spin", SpinLocks.length(BANK)), core);
        queueLocks = new QueueLocks(map(directory, "cpu-queue", QueueLocks.length(BANK)), core);
        memory = new SoftwareMemory(map(directory, "cpu-memory", SoftwareMemory.LENGTH), core);
    }

    private static AtomicBuffer map(Path directory, String name, int bytes) {
        return new UnsafeBuffer(SharedFile.map(directory, name, bytes));
    }

    private Core bankOf(int lock) {
        return lock < BANK ? spinLocks : queueLocks;
    }

    @Override
    public void reset() {
        spinLocks.reset();
        queueLocks.reset();
        memory.reset();
    }

    @Override
    public void acquire(int lock) {
        if (holds[lock]++ == 0) {
            bankOf(lock).acquire(lock % BANK);
        }
    }

    @Override
    public boolean tryAcquire(int lock) {
        boolean taken = holds[lock] > 0 || bankOf(lock).tryAcquire(lock % BANK);
        holds[lock] += taken ? 1 : 0;
        return taken;
    }

    @Override
    public void release(int lock) {
        if (--holds[lock] == 0) {
            bankOf(lock).release(lock % BANK);
        }
    }

    @Override
    public int read(int word) {
        return memory.read(word);
    }

    @Override
    public void write(int word, int value) {
        memory.write(word, value);
    }

    @Override
    public boolean commit() {
        return memory.commit();
    }
}
