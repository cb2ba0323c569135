package dev.ringlet.atomics;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.agrona.concurrent.AtomicBuffer;

/**
 * A provider's atomic words and barriers, which any number of threads may share. All the processes that touch a word
 * must use the same provider.
 *
 * <p>Loads and stores of each ordering, compare-and-set, swap and fetch-and-add are methods of the buffers that
 * {@link #wrap} returns. Barriers and bit operations are here. A bit operation takes such a buffer and the byte index
 * of a naturally aligned word; it is ordered like a volatile read and write, and by default is a compare-and-set loop.
 */
public interface AtomicWords {
    /** A view of part of {@code memory}, whose atomic methods are this provider's. The offset should be 8-aligned. */
    AtomicBuffer wrap(ByteBuffer memory, int offset, int length);

    /** Orders every earlier access of the calling thread before every later one. */
    void fullBarrier();

    /**
     * Orders the calling thread's earlier accesses of one kind before its later accesses of another. This can be much
     * cheaper than {@link #fullBarrier}, which is the default.
     */
    default void barrier(Access before, Access after) {
        fullBarrier();
    }

    /** Atomically combines a 32-bit word with a mask, and returns the word as it was. */
    default int getAndUpdateInt(AtomicBuffer buffer, int index, Bitwise operation, int mask) {
        int word;
        do {
            word = buffer.getIntVolatile(index);
        } while (!buffer.compareAndSetInt(index, word, (int) operation.apply(word, mask)));
        return word;
    }

    /** Atomically combines a 64-bit word with a mask, and returns the word as it was. */
    default long getAndUpdateLong(AtomicBuffer buffer, int index, Bitwise operation, long mask) {
        long word;
        do {
            word = buffer.getLongVolatile(index);
        } while (!buffer.compareAndSetLong(index, word, operation.apply(word, mask)));
        return word;
    }

    /** Atomically sets a bit (0 to 31) of a 32-bit word, and tells whether it was set before. */
    default boolean testAndSetInt(AtomicBuffer buffer, int index, int bit) {
        int mask = 1 << Objects.checkIndex(bit, Integer.SIZE);
        return (getAndUpdateInt(buffer, index, Bitwise.OR, mask) & mask) != 0;
    }

    /** Atomically clears a bit (0 to 31) of a 32-bit word, and tells whether it was set before. */
    default boolean testAndClearInt(AtomicBuffer buffer, int index, int bit) {
        int mask = 1 << Objects.checkIndex(bit, Integer.SIZE);
        return (getAndUpdateInt(buffer, index, Bitwise.AND, ~mask) & mask) != 0;
    }

    /** Atomically sets a bit (0 to 63) of a 64-bit word, and tells whether it was set before. */
    default boolean testAndSetLong(AtomicBuffer buffer, int index, int bit) {
        long mask = 1L << Objects.checkIndex(bit, Long.SIZE);
        return (getAndUpdateLong(buffer, index, Bitwise.OR, mask) & mask) != 0;
    }

    /** Atomically clears a bit (0 to 63) of a 64-bit word, and tells whether it was set before. */
    default boolean testAndClearLong(AtomicBuffer buffer, int index, int bit) {
        long mask = 1L << Objects.checkIndex(bit, Long.SIZE);
        return (getAndUpdateLong(buffer, index, Bitwise.AND, ~mask) & mask) != 0;
    }
}
