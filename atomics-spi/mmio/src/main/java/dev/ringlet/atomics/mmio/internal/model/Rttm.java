package dev.ringlet.atomics.mmio.internal.model;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_COMMIT;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_COMMITTED;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_ENTRIES;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_FAILED;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.WORDS;

/**
 * The real-time transactional memory: a buffer for each core, before a memory that the cores take turns at. A turn lasts
 * one cycle, except that a commit keeps it for a cycle for each word that it writes.
 */
public final class Rttm extends Circuit {
    private static final int NONE = -1;

    /** The stage that an access is in. Each takes a cycle, but for the wait for the memory. */
    private enum Stage {
        MATCH,
        MEMORY,
        LOAD,
        ANSWER
    }

    /** Sets of entries are the bits of an {@code int}. */
    private static final class Buffer {
        final int[] words = new int[RTTM_ENTRIES];
        final int[] values = new int[RTTM_ENTRIES];
        int size;
        int readFirst;
        int written;
        boolean failed;
        Stage stage = Stage.MATCH;

        int find(int word) {
            for (int entry = 0; entry < size; entry++) {
                if (words[entry] == word) {
                    return entry;
                }
            }
            return NONE;
        }

        /** An overflow fails the transaction, and the access is ignored. */
        int add(int word) {
            if (size == words.length) {
                failed = true;
                return NONE;
            }
            words[size] = word;
            return size++;
        }

        int end() {
            int outcome = failed || size == 0 ? RTTM_FAILED : RTTM_COMMITTED;
            size = 0;
            readFirst = 0;
            written = 0;
            failed = false;
            return outcome;
        }
    }

    private final int[] memory = new int[WORDS];
    private final Buffer[] buffers;
    private int turn;

    public Rttm(int cores) {
        super(cores);
        buffers = new Buffer[cores];
        for (int core = 0; core < cores; core++) {
            buffers[core] = new Buffer();
        }
    }

    @Override
    protected long step() {
        long ended = 0;
        boolean keepsTurn = false;
        for (long rest = busy(); rest != 0; rest &= rest - 1) {
            Port port = ports[first(rest)];
            Buffer buffer = buffers[port.core];
            boolean commits = !port.writes && port.address == RTTM_COMMIT;
            switch (buffer.stage) {
                case MATCH -> buffer.stage = commits ? beginCommit(port, buffer) : match(port, buffer);
                case MEMORY -> {
                    if (port.core == turn) {
                        buffer.stage = commits ? commitOneWord(port, buffer) : fetch(port, buffer);
                        keepsTurn = buffer.stage == Stage.MEMORY;
                    }
                }
                case LOAD -> buffer.stage = Stage.ANSWER;
                case ANSWER -> {
                    buffer.stage = Stage.MATCH;
                    ended |= bit(port.core);
                }
            }
        }
        turn = keepsTurn ? turn : (turn + 1) % cores();
        return ended;
    }

    /** A transaction that has failed already needs no turn. */
    private Stage beginCommit(Port port, Buffer buffer) {
        return buffer.failed ? commitOneWord(port, buffer) : Stage.MEMORY;
    }

    private static Stage match(Port port, Buffer buffer) {
        int entry = buffer.find(port.word(WORDS));
        if (!port.writes) {
            port.data = entry == NONE ? 0 : buffer.values[entry];
            return entry == NONE ? Stage.MEMORY : Stage.LOAD;
        }
        entry = entry == NONE ? buffer.add(port.word(WORDS)) : entry;
        if (entry != NONE) {
            buffer.values[entry] = port.data;
            buffer.written |= 1 << entry;
        }
        return Stage.ANSWER;
    }

    private Stage fetch(Port port, Buffer buffer) {
        int entry = buffer.add(port.word(WORDS));
        if (entry != NONE) {
            port.data = memory[port.word(WORDS)];
            buffer.values[entry] = port.data;
            buffer.readFirst |= 1 << entry;
        }
        return Stage.LOAD;
    }

    private Stage commitOneWord(Port port, Buffer buffer) {
        if (!buffer.failed && buffer.written != 0) {
            int entry = Integer.numberOfTrailingZeros(buffer.written);
            buffer.written &= buffer.written - 1;
            memory[buffer.words[entry]] = buffer.values[entry];
            for (Buffer other : buffers) {
                int match = other == buffer ? NONE : other.find(buffer.words[entry]);
                other.failed |= match != NONE && (other.readFirst & 1 << match) != 0;
            }
            if (buffer.written != 0) {
                return Stage.MEMORY;
            }
        }
        port.data = buffer.end();
        return Stage.ANSWER;
    }
}
