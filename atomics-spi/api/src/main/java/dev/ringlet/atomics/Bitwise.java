package dev.ringlet.atomics;

/** How {@link AtomicWords#getAndUpdateInt} and {@link AtomicWords#getAndUpdateLong} combine a word with a mask. */
public enum Bitwise {
    /** Clears the bits that are clear in the mask. */
    AND,
    /** Sets the bits that are set in the mask. */
    OR,
    /** Flips the bits that are set in the mask. */
    XOR;

    // Comparisons fold when the operation is a constant; a switch would look it up in a table.
    long apply(long word, long mask) {
        return this == AND ? word & mask : this == OR ? word | mask : word ^ mask;
    }
}
