package dev.ringlet.atomics;

/**
 * Words that transactions change all together or not at all, across processes, whoever is killed.
 *
 * <p>A transaction may run several times, and a run that is doomed to conflict may see values that never stood together.
 * So it must do nothing but compute and use these words: no locks, no sending. What a doomed run throws is ignored.
 */
public interface TransactionalMemory {
    /** How often {@link #atomically(Runnable)} tries. It pauses for longer each time, for some seconds in all. */
    int TRIES = 10_000;

    /** Runs a transaction, with up to {@link #TRIES} tries. */
    default int atomically(Runnable transaction) {
        return atomically(TRIES, transaction);
    }

    /**
     * Runs a transaction and commits it. If it throws, nothing is written and the exception is passed on. Inside another
     * transaction, on any memory of the provider, it becomes a part of that one, and they fail together.
     *
     * @return how many tries it took
     * @throws AtomicsException if every try conflicted, or the transaction touches more words than the provider's
     *     {@linkplain Capabilities.Transactions#footprint footprint}, or makes over 100,000 accesses. Nothing is written.
     */
    int atomically(int tries, Runnable transaction);

    /** Reads a word, inside a transaction. */
    int get(int word);

    /** Writes a word, inside a transaction. */
    void set(int word, int value);
}
