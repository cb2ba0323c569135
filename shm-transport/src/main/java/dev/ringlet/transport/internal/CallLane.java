package dev.ringlet.transport.internal;

import dev.ringlet.message.internal.Layout;
import java.nio.file.Path;
import org.agrona.BitUtil;
import org.agrona.concurrent.AtomicBuffer;

/**
 * One caller's lane of a call channel: a ring of slots that each side owns in turn. A call goes into the slot of the
 * last one if that is free again, and otherwise into the next. So calls made one at a time, with requests and replies
 * of up to 24 bytes, pass a single cache line back and forth.
 *
 * <pre>
 * slot:  0  stamp: call number (62 bits) | state (2)
 *        8  request length   12  reply length, or -1 for a failure
 *       16  request, then reply: apart, so that a responder's death leaves the request whole
 * </pre>
 *
 * A position is the number of the last call (51 bits) and its slot (12).
 */
final class CallLane extends QueueLane {
    static final int FAILED = -1;

    private static final int REQUEST_LENGTH_OFFSET = 8;
    private static final int REPLY_LENGTH_OFFSET = 12;
    private static final int REQUEST_OFFSET = 16;

    private static final int ANSWERED = 0;
    private static final int STAGED = 1;
    private static final int REQUESTED = 2;
    private static final int STATE_BITS = 2;
    private static final int SLOT_BITS = Integer.numberOfTrailingZeros(Shape.MAX_CALLS);

    final Layout reply;
    private final int replyOffset;
    private final int slotLength;

    CallLane(Path file, AtomicBuffer buffer, Layout request, Layout reply, int capacity) {
        super(file, buffer, request, capacity);
        this.reply = reply;
        replyOffset = replyOffset(request);
        slotLength = slotLength(request, reply);
    }

    static long length(Layout request, Layout reply, int capacity) {
        return DATA_OFFSET + (long) capacity * slotLength(request, reply);
    }

    private static int replyOffset(Layout request) {
        return BitUtil.align(REQUEST_OFFSET + request.maxSize(), Long.BYTES);
    }

    private static int slotLength(Layout request, Layout reply) {
        return BitUtil.align(replyOffset(request) + reply.maxSize(), BitUtil.CACHE_LINE_LENGTH);
    }

    static long number(long position) {
        return position >>> SLOT_BITS;
    }

    private long positionOf(long number, long slot) {
        return number << SLOT_BITS | (slot & (capacity - 1));
    }

    /** The position of the next call, if it is {@code step} slots on. */
    private long following(long position, int step) {
        return positionOf(number(position) + 1, position + step);
    }

    private int slot(long position) {
        return DATA_OFFSET + ((int) position & (capacity - 1)) * slotLength;
    }

    /** Pairs with every store of a stamp: the slot's contents are as its last owner left them. */
    private long stampAcquire(long position) {
        return buffer.getLongAcquire(slot(position));
    }

    private static long stamp(long position, int state) {
        return number(position) << STATE_BITS | state;
    }

    private static long numberIn(long stamp) {
        return stamp >>> STATE_BITS;
    }

    private static int stateIn(long stamp) {
        return (int) stamp & ((1 << STATE_BITS) - 1);
    }

    /** Moves the calls after {@code from}, up to {@code to}, out of one state and into another. */
    private void promote(long from, long to, int before, int after) {
        for (long back = Math.min(capacity - 1, number(to) - number(from)); back >= 0; back--) {
            long slot = to - back;
            long stamp = stampAcquire(slot);
            if (stateIn(stamp) == before && numberIn(stamp) <= number(to)) {
                buffer.putLongRelease(slot(slot), stamp - before + after);
            }
        }
    }

    /** The position of the call after {@code position}, which the caller knows it has made. */
    long next(long position) {
        long same = following(position, 0);
        return numberIn(stampAcquire(same)) == number(same) ? same : following(position, 1);
    }

    boolean isAnswered(long position) {
        return stampAcquire(position) == stamp(position, ANSWERED);
    }

    int replyLength(long position) {
        int length = buffer.getInt(slot(position) + REPLY_LENGTH_OFFSET);
        if (length != FAILED && (length < reply.minSize() || length > reply.maxSize())) {
            throw corrupt("a reply's length", length);
        }
        return length;
    }

    long replyAddress(long position) {
        return address + slot(position) + replyOffset;
    }

    @Override
    long backlog() {
        long requests = 0;
        for (int slot = 0; slot < capacity; slot++) {
            requests += stateIn(stampAcquire(slot)) == REQUESTED ? 1 : 0;
        }
        return requests;
    }

    @Override
    Writer writer(Link link) {
        return new Writer(link);
    }

    @Override
    Reader reader(Link link) {
        return new Reader(link);
    }

    final class Writer extends LaneWriter {
        private long claimed;

        Writer(Link link) {
            super(CallLane.this, link, capacity);
        }

        /** A slot is free once its call is both answered and settled; one that timed out is only settled. */
        private boolean isFree(long slot) {
            long stamp = stampAcquire(slot);
            return stateIn(stamp) == ANSWERED && numberIn(stamp) <= number(buffer.getLong(SETTLED_OFFSET));
        }

        /** Slots come free in order, so the last one needed stands for all. */
        @Override
        public boolean hasRoom(int messages) {
            return messages <= capacity && isFree(position + messages);
        }

        @Override
        long open() {
            claimed = following(position, isFree(position) ? 0 : 1);
            return address + slot(claimed) + REQUEST_OFFSET;
        }

        @Override
        void append(int length, int gap) {
            position = claimed;
            buffer.putInt(slot(position) + REQUEST_LENGTH_OFFSET, length);
            buffer.putLongRelease(slot(position), stamp(position, staged ? STAGED : REQUESTED));
        }

        @Override
        void reveal(long from, long to) {
            promote(from, to, STAGED, REQUESTED);
        }

        @Override
        long repair(long committed) {
            reveal(0, committed);
            long last = committed;
            for (int slot = 0; slot < capacity; slot++) {
                long stamp = stampAcquire(slot);
                if (stateIn(stamp) == STAGED) {
                    buffer.putLongRelease(slot(slot), 0);
                } else {
                    last = Math.max(last, numberIn(stamp) == 0 ? 0 : positionOf(numberIn(stamp), slot));
                }
            }
            return last;
        }
    }

    final class Reader extends LaneReader {
        private long inHand;

        Reader(Link link) {
            super(CallLane.this, link);
        }

        @Override
        long peek() {
            long call = following(position, 0);
            if (stampAcquire(call) != stamp(call, REQUESTED)) {
                call = following(position, 1);
                if (stampAcquire(call) != stamp(call, REQUESTED)) {
                    return EMPTY;
                }
            }
            inHand = call;
            length = checkedLength(buffer.getInt(slot(call) + REQUEST_LENGTH_OFFSET));
            return address + slot(call) + REQUEST_OFFSET;
        }

        long replyAddress() {
            return CallLane.this.replyAddress(inHand);
        }

        void replyLength(int length) {
            buffer.putInt(slot(inHand) + REPLY_LENGTH_OFFSET, length);
        }

        @Override
        void advance() {
            position = inHand;
        }

        @Override
        void seek() {
            promote(0, position, REQUESTED, ANSWERED);
        }

        /** The head is stored first, so a successor can always finish this. */
        @Override
        void released(long from) {
            promote(from, position, REQUESTED, ANSWERED);
            if (writer != null) {
                writer.ring();
            }
        }
    }
}
