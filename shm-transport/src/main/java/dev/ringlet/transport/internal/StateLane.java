package dev.ringlet.transport.internal;

import dev.ringlet.atomics.Access;
import dev.ringlet.atomics.AtomicWords;
import dev.ringlet.message.internal.Layout;
import java.nio.file.Path;
import org.agrona.BitUtil;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * A state channel: the non-blocking write protocol over a few slots. Version {@code v} goes to slot {@code v mod n},
 * whose stamp is {@code -v} while it is written and {@code v} afterwards. A reader copies the newest whole version and
 * checks that its stamp held. A writer that dies spoils only a slot that nobody wants. Positions are versions.
 *
 * <pre>
 * data:  slots, then for each reader a flag (4 bytes) that asks to be woken
 * slot:  0  stamp   8  time written   16  length   24  value
 * </pre>
 */
final class StateLane extends Lane implements CountingTap.Source {
    private static final int TIME_OFFSET = 8;
    private static final int LENGTH_OFFSET = 16;
    private static final int VALUE_OFFSET = 24;

    private final AtomicWords atomics;
    private final int slotLength;

    StateLane(Path file, AtomicBuffer buffer, AtomicWords atomics, Layout layout, int capacity) {
        super(file, buffer, layout, capacity);
        this.atomics = atomics;
        slotLength = slotLength(layout);
    }

    static long length(Layout layout, int capacity, int readers) {
        return DATA_OFFSET + (long) capacity * slotLength(layout) + (long) readers * Integer.BYTES;
    }

    private static int slotLength(Layout layout) {
        return BitUtil.align(VALUE_OFFSET + layout.maxSize(), BitUtil.CACHE_LINE_LENGTH);
    }

    private int slot(long version) {
        return DATA_OFFSET + ((int) version & (capacity - 1)) * slotLength;
    }

    private int wakeFlag(int reader) {
        return DATA_OFFSET + capacity * slotLength + reader * Integer.BYTES;
    }

    void askToBeWoken(int reader) {
        buffer.putIntOpaque(wakeFlag(reader), 1);
    }

    /** The newest whole version that a slot knows of: its own, or the one before that being written. */
    private long witness(long slotVersion) {
        long stamp = loadAcquire(base + slot(slotVersion)); // Pairs with both stores of a stamp.
        return stamp < 0 ? -stamp - 1 : stamp;
    }

    long stampAddress(long version) {
        return base + slot(version);
    }

    boolean hasNewerThan(long version) {
        return witness(version + 1) > version;
    }

    long newest() {
        long newest = 0;
        for (int i = 0; i < capacity; i++) {
            long version = witness(i);
            if (version != 0 && slot(version) != slot(i) && slot(version + 1) != slot(i)) {
                throw corrupt("a slot's version", version);
            }
            newest = Math.max(newest, version);
        }
        return newest;
    }

    /** Copies a version that {@link #newest} gave; false if the writer came round and overwrote it. */
    boolean tryCopy(long version, StateInput.Copy into) {
        int slot = slot(version);
        long time = buffer.getLong(slot + TIME_OFFSET);
        int length = buffer.getInt(slot + LENGTH_OFFSET);
        Memory.copy(base + slot + VALUE_OFFSET, into.address, Math.max(0, Math.min(length, maxSize)));
        atomics.barrier(Access.LOAD, Access.LOAD); // Pairs with the barrier in claim.
        if (buffer.getLongOpaque(slot) != version) {
            return false;
        }
        into.version = version;
        into.time = time;
        into.length = checkedLength(length);
        return true;
    }

    /** A tap that skips to the end still shows the current value. */
    @Override
    LaneTap tap() {
        return new CountingTap(this, capacity, 1);
    }

    @Override
    public long end() {
        return newest();
    }

    @Override
    public boolean tryCopy(long position, Sighting into) {
        int slot = slot(position + 1);
        int length = buffer.getInt(slot + LENGTH_OFFSET);
        into.copy(base + slot + VALUE_OFFSET, length);
        return buffer.getLongOpaque(slot) == position + 1 && into.keep(checkedLength(length));
    }

    LaneWriter writer(boolean staged, NanoClock clock, @Nullable Bell[] readers) {
        return new Writer(staged, clock, readers);
    }

    private final class Writer extends LaneWriter {
        private final NanoClock clock;
        private final @Nullable Bell[] readers;

        Writer(boolean staged, NanoClock clock, @Nullable Bell[] readers) {
            super(StateLane.this, new Link(staged, null), Long.MAX_VALUE / 2);
            this.clock = clock;
            this.readers = readers;
        }

        /** Values staged in one step replace each other, as nobody could have seen them. */
        private long next() {
            return (staged ? published() : position) + 1;
        }

        @Override
        public long claim() {
            int slot = slot(next());
            long now =
                    clock.nanoTime(); // First: with a pause between its stores, the writer would fetch the line twice.
            storeRelease(base + slot, -next());
            atomics.barrier(Access.STORE, Access.STORE);
            buffer.putLong(slot + TIME_OFFSET, now);
            return base + slot + VALUE_OFFSET;
        }

        @Override
        void append(int length, int gap) {
            position = next();
            buffer.putInt(slot(position) + LENGTH_OFFSET, length);
            if (!staged) {
                reveal(position - 1, position);
            }
        }

        @Override
        void reveal(long from, long to) {
            storeRelease(base + slot(to), to);
        }

        @Override
        long repair(long committed) {
            long newest = newest();
            if (committed > newest) {
                reveal(newest, committed);
            }
            return Math.max(newest, committed);
        }

        @Override
        void wakeReader() {
            for (int i = 0; i < readers.length; i++) {
                Bell bell = readers[i];
                if (bell != null && buffer.getIntOpaque(wakeFlag(i)) != 0) {
                    bell.ring();
                }
            }
        }
    }
}
