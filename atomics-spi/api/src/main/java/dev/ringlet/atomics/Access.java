package dev.ringlet.atomics;

/** The accesses on one side of a {@linkplain AtomicWords#barrier barrier}. */
public enum Access {
    /** Loads from ordinary memory. */
    LOAD,
    /** Stores to ordinary memory. */
    STORE,
    /** Loads from and stores to ordinary memory. */
    LOAD_STORE,
    /** Every access, including those to the provider's device. */
    ALL
}
