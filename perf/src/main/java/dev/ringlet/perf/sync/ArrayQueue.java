package dev.ringlet.perf.sync;

import dev.ringlet.atomics.sync.Operations;
import org.agrona.concurrent.AtomicBuffer;

/**
 * The queue of Papadopoulos and others: an array, with a head and a tail that two locks can guard apart.
 *
 * <pre>
 * 0  head     128  tail     256  elements
 * </pre>
 */
final class ArrayQueue implements Operations {
    /** Returns 0, or {@link #NONE} if the queue is full. */
    static final int ENQUEUE = 0;

    /** Returns the element, or {@link #NONE}. */
    static final int DEQUEUE = 1;

    /** Starts afresh with so many elements, which are all 1. For a queue that nobody else is using. */
    static final int FILL = 2;

    /** Returns the sum of the elements. For a queue that nobody else is using. */
    static final int SUM = 3;

    static final long NONE = -1;

    private static final int CAPACITY = 1 << 16;
    private static final int HEAD_OFFSET = 0;
    private static final int TAIL_OFFSET = 128;
    private static final int ELEMENTS_OFFSET = 256;

    @Override
    public int bytes() {
        return ELEMENTS_OFFSET + Long.BYTES * CAPACITY;
    }

    @Override
    public long apply(AtomicBuffer queue, int operation, long argument) {
        return switch (operation) {
            case ENQUEUE -> enqueue(queue, argument);
            case DEQUEUE -> dequeue(queue);
            case FILL -> fill(queue, argument);
            case SUM -> sum(queue);
            default -> throw new IllegalArgumentException("no operation " + operation);
        };
    }

    @Override
    public void repair(AtomicBuffer queue, int operation) {}

    @Override
    public boolean isAtOtherEnd(int operation) {
        return operation == DEQUEUE;
    }

    private static long enqueue(AtomicBuffer queue, long element) {
        long tail = queue.getLong(TAIL_OFFSET);
        if (tail - queue.getLongAcquire(HEAD_OFFSET) == CAPACITY) {
            return NONE;
        }
        queue.putLong(offsetOf(tail), element);
        queue.putLongRelease(TAIL_OFFSET, tail + 1);
        return 0;
    }

    private static long dequeue(AtomicBuffer queue) {
        long head = queue.getLong(HEAD_OFFSET);
        if (head == queue.getLongAcquire(TAIL_OFFSET)) {
            return NONE;
        }
        long element = queue.getLong(offsetOf(head));
        queue.putLongRelease(HEAD_OFFSET, head + 1);
        return element;
    }

    private static long fill(AtomicBuffer queue, long count) {
        for (long position = 0; position < count; position++) {
            queue.putLong(offsetOf(position), 1);
        }
        queue.putLong(HEAD_OFFSET, 0);
        queue.putLong(TAIL_OFFSET, count);
        return 0;
    }

    private static long sum(AtomicBuffer queue) {
        long sum = 0;
        for (long position = queue.getLong(HEAD_OFFSET); position < queue.getLong(TAIL_OFFSET); position++) {
            sum += queue.getLong(offsetOf(position));
        }
        return sum;
    }

    private static int offsetOf(long position) {
        return ELEMENTS_OFFSET + Long.BYTES * (int) (position & (CAPACITY - 1));
    }
}
