package dev.ringlet.atomics;

/** What a provider declares of its locks, and what a user may ask of one. */
public enum LockTrait {
    /** While a thread waits, the lock is granted fewer times than the provider has cores. */
    FAIR,
    /** The holder may take it again, and must release it as often. */
    REENTRANT,
    /** It can be tried without waiting, or with a time limit. A try takes no place in a fair lock's queue. */
    TRY,
    /**
     * A first-come, first-served queue lock that Ringlet builds on the provider's atomic words. Every provider has 256,
     * with all the other traits, but hands one out only if this is asked for.
     */
    SOFTWARE,
    /** Stricter than {@link #FAIR}: while a thread waits, no other is granted the lock twice. Timing bounds rest on it. */
    IN_TURN
}
