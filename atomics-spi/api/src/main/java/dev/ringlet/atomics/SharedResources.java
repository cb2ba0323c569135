package dev.ringlet.atomics;

import org.agrona.concurrent.AtomicBuffer;

/**
 * Locks and memory that every process finds by name, and that last as long as the run's directory. Ask for them in
 * set-up: that allocates, and using them does not. Whoever asks for a name must ask in the same way.
 *
 * <p>A name has 1 to 100 bytes, and a directory holds up to 1,024. Each method throws {@link AtomicsException}, with the
 * remedy, if the provider lacks what is asked.
 */
public interface SharedResources {
    /** A lock that has at least these traits. */
    SharedLock lock(String name, LockTrait... traits);

    /** So many 32-bit words of transactional memory, at first zero. */
    TransactionalMemory transactionalMemory(String name, int words);

    /** Up to 256 MiB of plain memory, at first zero, to guard with a lock or to use through its atomic methods. */
    AtomicBuffer buffer(String name, int bytes);
}
