package dev.ringlet.atomics.sync;

import org.agrona.concurrent.AtomicBuffer;

/**
 * What a {@link ProtectedObject} does. An operation may run on any thread of any process that has the object, so it must
 * be brief and depend on nothing but the state and its argument: no fields, no locks, no calls of a protected object.
 */
public interface Operations {
    /** The size of the state, which starts as zeros. */
    int bytes();

    /** Runs the operation that has this number. */
    long apply(AtomicBuffer state, int operation, long argument);

    /**
     * Makes the state sound after an operation threw, or its process died, part of the way through. It runs before the
     * next operation, and again if it is itself cut short. It may be empty if each operation takes effect by its last
     * store, a release. If it throws, so does every call.
     */
    void repair(AtomicBuffer state, int operation);

    /**
     * Whether an operation may overlap those for which this is false, as at the two ends of a queue. Only {@link
     * Strategy#TWO_LOCKS} lets it. Words that both ends use need the buffer's acquire and release methods.
     */
    default boolean isAtOtherEnd(int operation) {
        return false;
    }
}
