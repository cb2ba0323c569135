package dev.ringlet.mcapi.internal;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A process's requests: a lock-free bit set of those in use, and a word of state for each. A <i>ticket</i> names one
 * use of a request, so a late cancel cannot hit the next.
 *
 * <pre>
 * FREE - VALID -+------------+- COMPLETED -+- FREE
 *               +- RECEIVED -+  (a send)   |
 *               +- CANCELLED --------------+
 * </pre>
 */
public final class RequestPool {
    /** In place of a ticket. */
    public static final long NONE = -1;

    public static final int FREE = 0;
    public static final int VALID = 1;
    public static final int RECEIVED = 2;
    public static final int COMPLETED = 3;
    public static final int CANCELLED = 4;

    // A word is its ticket plus its state: use (45 bits) | slot (16) | state (3).
    private static final int SLOT_SHIFT = 3;
    private static final long NEXT_USE = 1L << (SLOT_SHIFT + 16);

    /** A cache line for each word. */
    private static final int SPACING = 8;

    private final AtomicLongArray used;
    private final AtomicLongArray words;

    public RequestPool(int size) {
        used = new AtomicLongArray((size + Long.SIZE - 1) / Long.SIZE);
        if (size % Long.SIZE != 0) {
            used.set(used.length() - 1, -1L << size);
        }
        words = new AtomicLongArray(size * SPACING);
        for (int slot = 0; slot < size; slot++) {
            words.set(slot * SPACING, (long) slot << SLOT_SHIFT);
        }
    }

    /** The ticket of a request that is now valid, or {@link #NONE}. Threads with different hints seldom collide. */
    public long take(int hint) {
        for (int i = 0; i < used.length(); i++) {
            int index = (hint + i) % used.length();
            for (long bits; (bits = used.get(index)) != -1; ) {
                int bit = Long.numberOfTrailingZeros(~bits);
                if (used.compareAndSet(index, bits, bits | 1L << bit)) {
                    long ticket = words.get((index * Long.SIZE + bit) * SPACING);
                    require(move(ticket, FREE, VALID));
                    return ticket;
                }
            }
        }
        return NONE;
    }

    public boolean is(long ticket, int state) {
        return words.get(slotOf(ticket) * SPACING) == ticket + state;
    }

    /** False if the request is in another state, or has been freed since the ticket was taken. */
    public boolean move(long ticket, int from, int to) {
        return words.compareAndSet(slotOf(ticket) * SPACING, ticket + from, ticket + to);
    }

    /** Frees a request that is completed or cancelled. */
    public void free(long ticket, int from) {
        int slot = slotOf(ticket);
        require(words.compareAndSet(slot * SPACING, ticket + from, (ticket + NEXT_USE) & Long.MAX_VALUE));
        used.getAndAdd(slot / Long.SIZE, -(1L << slot));
    }

    private static int slotOf(long ticket) {
        return (int) (ticket & (NEXT_USE - 1)) >>> SLOT_SHIFT;
    }

    private static void require(boolean moved) {
        if (!moved) {
            throw new IllegalStateException(
                    "a request left its state machine; use each node from one thread at a time");
        }
    }
}
