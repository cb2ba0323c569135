package dev.ringlet.atomics.cpu;

import dev.ringlet.atomics.Capabilities;
import dev.ringlet.atomics.Core;
import dev.ringlet.atomics.internal.Backoff;
import org.agrona.concurrent.AtomicBuffer;

/**
 * One core's use of a software transactional memory in the manner of NOrec: one clock for all words, and reads that are
 * validated by value when the clock has moved.
 *
 * <p>A writer logs its writes in shared memory and then takes the clock, which is its commit. If it dies before giving
 * the clock back, {@link #reset} finishes the job from the log.
 *
 * <pre>
 *   0  clock: bits 8-63 count commits; bits 0-7 are the core + 1 that is writing, or 0
 * 128  the words
 *      for each core, its log:   0 entries   8 entries, of 8 bytes: word, value
 * </pre>
 */
final class SoftwareMemory implements Core {
    static final int WORDS = 16_384;
    static final int FOOTPRINT = 256;

    private static final int CLOCK_OFFSET = 0;
    private static final int WORDS_OFFSET = 128;
    private static final int LOGS_OFFSET = WORDS_OFFSET + Integer.BYTES * WORDS;
    private static final int LOG_LENGTH = Long.BYTES * FOOTPRINT + 128;
    private static final long WRITER = 0xFF;

    static final int LENGTH = LOGS_OFFSET + LOG_LENGTH * Capabilities.MAX_CORES;

    private final AtomicBuffer memory;
    private final int mine;
    private final int log;
    private final int[] wordsRead = new int[FOOTPRINT];
    private final int[] valuesRead = new int[FOOTPRINT];
    private int reads;
    private int writes;

    /** The clock before the first read. */
    private long start;

    SoftwareMemory(AtomicBuffer memory, int core) {
        this.memory = memory;
        mine = core + 1;
        log = LOGS_OFFSET + LOG_LENGTH * core;
    }

    private static int offsetOf(int word) {
        return WORDS_OFFSET + Integer.BYTES * word;
    }

    private int entry(int index) {
        return log + Long.BYTES * (1 + index);
    }

    @Override
    public int read(int word) {
        if (reads == 0) {
            start = memory.getLongAcquire(CLOCK_OFFSET);
        }
        int value = memory.getIntAcquire(offsetOf(word));
        wordsRead[reads] = word;
        valuesRead[reads++] = value;
        return value;
    }

    @Override
    public void write(int word, int value) {
        memory.putInt(entry(writes), word);
        memory.putInt(entry(writes++) + Integer.BYTES, value);
    }

    @Override
    public boolean commit() {
        boolean committed = tryCommit();
        reads = 0;
        writes = 0;
        return committed;
    }

    private boolean tryCommit() {
        memory.putInt(log, writes);
        for (int round = 0; ; round = Backoff.pause(round)) {
            long clock = memory.getLongAcquire(CLOCK_OFFSET);
            if ((clock & WRITER) != 0) {
                continue;
            }
            if (clock != start && !readsStand()) {
                return false;
            }
            if (writes == 0) {
                if (memory.getLongAcquire(CLOCK_OFFSET) == clock) {
                    return true;
                }
            } else if (memory.compareAndSetLong(CLOCK_OFFSET, clock, clock | mine)) {
                applyLog(clock);
                return true;
            }
        }
    }

    private boolean readsStand() {
        for (int i = 0; i < reads; i++) {
            if (memory.getIntAcquire(offsetOf(wordsRead[i])) != valuesRead[i]) {
                return false;
            }
        }
        return true;
    }

    private void applyLog(long clock) {
        for (int i = memory.getInt(log) - 1; i >= 0; i--) {
            memory.putIntOpaque(offsetOf(memory.getInt(entry(i))), memory.getInt(entry(i) + Integer.BYTES));
        }
        memory.putLongRelease(CLOCK_OFFSET, (clock | WRITER) + 1); // Pairs with each load of the clock.
    }

    @Override
    public void reset() {
        long clock = memory.getLongAcquire(CLOCK_OFFSET);
        if ((clock & WRITER) == mine) {
            applyLog(clock);
        }
    }
}
