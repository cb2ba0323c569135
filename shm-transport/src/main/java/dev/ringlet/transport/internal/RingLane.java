package dev.ringlet.transport.internal;

import static org.agrona.concurrent.ringbuffer.RecordDescriptor.HEADER_LENGTH;
import static org.agrona.concurrent.ringbuffer.RecordDescriptor.typeOffset;

import dev.ringlet.message.internal.Layout;
import java.nio.file.Path;
import org.agrona.BitUtil;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RecordDescriptor;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/**
 * The message channel's lane: the data is an Agrona {@link OneToOneRingBuffer}, and the head is the one in its
 * trailer. Positions count bytes.
 *
 * <pre>
 * record:  0  length with this header; negative while claimed or staged, zero beyond the tail
 *          4  type: one more than the gap, or Agrona's mark for padding
 *          8  message
 * </pre>
 *
 * Agrona claims the records. They are read here, because its reader releases them before a commit could record them.
 */
final class RingLane extends QueueLane {
    private static final int NO_GAP = 1;

    private final AtomicBuffer ring;
    private final int bytes;
    private final int longestRecord;

    RingLane(Path file, AtomicBuffer buffer, AtomicBuffer ring, Layout layout, int capacity) {
        super(file, buffer, layout, capacity);
        this.ring = ring;
        bytes = (int) ringBytes(layout, capacity);
        longestRecord = aligned(HEADER_LENGTH + maxSize);
    }

    static long length(Layout layout, int capacity) {
        return DATA_OFFSET + ringBytes(layout, capacity) + RingBufferDescriptor.TRAILER_LENGTH;
    }

    /** Three records to spare cover the padding at the wrap, and Agrona wants room for eight. */
    private static long ringBytes(Layout layout, int capacity) {
        long records = Math.max(8, capacity + 3L);
        return BitUtil.findNextPositivePowerOfTwo(records * aligned(HEADER_LENGTH + layout.maxSize()));
    }

    private static int aligned(int recordLength) {
        return BitUtil.align(recordLength, RecordDescriptor.ALIGNMENT);
    }

    private int index(long position) {
        return (int) position & (bytes - 1);
    }

    private boolean isPadding(long position) {
        return ring.getInt(typeOffset(index(position))) == RingBuffer.PADDING_MSG_TYPE_ID;
    }

    private boolean fits(long position, int recordLength) {
        return recordLength >= HEADER_LENGTH && recordLength <= bytes - index(position);
    }

    private long after(long position, int recordLength) {
        if (!fits(position, recordLength)) {
            throw corrupt("a record's length", recordLength);
        }
        return position + aligned(recordLength);
    }

    private long checkedPosition(long position) {
        if (position % RecordDescriptor.ALIGNMENT != 0) {
            throw corrupt("a position", position);
        }
        return position;
    }

    @Override
    int headOffset() {
        return DATA_OFFSET + bytes + RingBufferDescriptor.HEAD_POSITION_OFFSET;
    }

    @Override
    long backlog() {
        long head = checkedPosition(headAcquire());
        long messages = 0;
        for (long position = head; position - head < bytes; ) {
            int recordLength = ring.getIntAcquire(index(position));
            if (!fits(position, recordLength)) {
                break; // The tail, or bytes that a live writer has reused since we read the head.
            }
            messages += isPadding(position) ? 0 : 1;
            position += aligned(recordLength);
        }
        return messages;
    }

    @Override
    LaneWriter writer(Link link) {
        return new Writer(link);
    }

    @Override
    LaneReader reader(Link link) {
        return new Reader(link);
    }

    private final class Writer extends LaneWriter {
        private final OneToOneRingBuffer agrona = new OneToOneRingBuffer(ring);

        Writer(Link link) {
            super(RingLane.this, link, bytes - (long) HEADER_LENGTH); // Agrona keeps the next header clear.
        }

        /** Records that could cross the end of the ring may need up to one more record's length of padding. */
        @Override
        long endOf(int messages) {
            long needed = (long) messages * longestRecord;
            return position + needed + (needed + HEADER_LENGTH > bytes - index(position) ? longestRecord : 0);
        }

        @Override
        long open() {
            int message = agrona.tryClaim(NO_GAP, maxSize);
            int record = message - HEADER_LENGTH;
            if (record != index(position)) {
                if (record != 0) {
                    throw corrupt("the ring's tail", agrona.producerPosition());
                }
                position += bytes - index(position); // Agrona padded to the end.
            }
            return address + DATA_OFFSET + message;
        }

        @Override
        void append(int length, int gap) {
            int record = index(position);
            int recordLength = HEADER_LENGTH + length;
            position += aligned(recordLength);
            if (aligned(recordLength) != longestRecord) {
                cutAt(position);
            }
            if (gap != 0) {
                ring.putInt(typeOffset(record), NO_GAP + gap);
            }
            ring.putIntRelease(record, staged ? -recordLength : recordLength); // Pairs with the load in peek.
        }

        @Override
        public void abort() {
            cutAt(position);
            super.abort();
        }

        /** Gives back the claimed bytes from {@code tail} on. */
        private void cutAt(long tail) {
            ring.putLongRelease(index(tail), 0);
            ring.putLongRelease(bytes + RingBufferDescriptor.TAIL_POSITION_OFFSET, tail);
        }

        @Override
        void reveal(long from, long to) {
            for (long next = from; next < to; ) {
                int recordLength = Math.abs(ring.getInt(index(next)));
                long following = after(next, recordLength);
                ring.putIntRelease(index(next), recordLength);
                next = following;
            }
        }

        /** Agrona zeroes the next header before it publishes a record, so this walk stops at the true end. */
        @Override
        long repair(long committed) {
            long head = checkedPosition(headAcquire());
            if (committed - head > bytes) {
                throw corrupt("the committed position", committed);
            }
            reveal(head, committed);
            long end = Math.max(head, committed);
            for (int recordLength; (recordLength = ring.getInt(index(end))) > 0; ) {
                end = after(end, recordLength);
                if (end - head > bytes) {
                    throw corrupt("the end of the records", end);
                }
            }
            cutAt(end);
            return end;
        }
    }

    private final class Reader extends LaneReader {
        Reader(Link link) {
            super(RingLane.this, link);
        }

        @Override
        long peek() {
            int record = index(position);
            int recordLength = ring.getIntAcquire(record);
            if (recordLength <= 0) {
                return EMPTY;
            }
            long next = after(position, recordLength);
            int type = ring.getInt(typeOffset(record));
            if (type == RingBuffer.PADDING_MSG_TYPE_ID && record != 0 && index(next) == 0) {
                position = next;
                return peek();
            }
            if (type < NO_GAP) {
                throw corrupt("a record's type", type);
            }
            length = checkedLength(recordLength - HEADER_LENGTH);
            gap = type - (long) NO_GAP;
            return address + DATA_OFFSET + record + HEADER_LENGTH;
        }

        @Override
        void advance() {
            position += aligned(HEADER_LENGTH + length);
        }

        @Override
        void seek() {
            position = checkedPosition(position);
        }
    }
}
