package dev.ringlet.atomics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a provider offers. A deployment that asks for more fails its check. Instances are immutable. */
public final class Capabilities {
    /** A cost in cycles that has no bound, or none that is known. */
    public static final long UNBOUNDED = Long.MAX_VALUE;

    /** The most threads that Ringlet lets use a device at once, however many cores it has. */
    public static final int MAX_CORES = 56;

    /**
     * A bank of like locks.
     *
     * @param worstCycles the most that an acquire and its release cost with every core contending, leaving out the
     *     critical sections of the others; or {@link #UNBOUNDED}
     */
    public record Locks(int count, Set<LockTrait> traits, long worstCycles) {}

    /**
     * Transactional memory.
     *
     * @param footprint how many different words one transaction may touch
     * @param worstCycles the most that one try at a transaction of that size costs in the device; or {@link #UNBOUNDED}
     */
    public record Transactions(int words, int footprint, long worstCycles) {}

    /** The most that a transaction's read, write and commit each cost in the device, with every core contending. */
    public record AccessCycles(long read, long write, long commit) {}

    private final int cores;
    private final boolean atomicWords;
    private final List<Locks> locks;
    private final Optional<Transactions> transactions;
    private final Optional<AccessCycles> accessCycles;

    private Capabilities(
            int cores,
            boolean atomicWords,
            List<Locks> locks,
            Optional<Transactions> transactions,
            Optional<AccessCycles> accessCycles) {
        this.cores = cores;
        this.atomicWords = atomicWords;
        this.locks = List.copyOf(locks);
        this.transactions = transactions;
        this.accessCycles = accessCycles;
    }

    /** A device for so many threads at once, which offers nothing yet. */
    public static Capabilities forCores(int cores) {
        return new Capabilities(
                Math.min(positive("cores", cores), MAX_CORES), false, List.of(), Optional.empty(), Optional.empty());
    }

    /** Declares that {@link Device#wrap} gives atomic words. Otherwise Ringlet keeps one lock to build them on. */
    public Capabilities withAtomicWords() {
        return new Capabilities(cores, true, locks, transactions, accessCycles);
    }

    /** Adds a bank of {@link Locks}. A user gets a lock of the first bank that has the traits asked for. */
    public Capabilities withLocks(int count, long worstCycles, LockTrait... traits) {
        Set<LockTrait> set = EnumSet.noneOf(LockTrait.class);
        Collections.addAll(set, traits);
        if (set.contains(LockTrait.IN_TURN)) {
            set.add(LockTrait.FAIR);
        }
        List<Locks> banks = new ArrayList<>(locks);
        banks.add(new Locks(positive("locks", count), Collections.unmodifiableSet(set), worstCycles));
        return new Capabilities(cores, atomicWords, banks, transactions, accessCycles);
    }

    /** Adds {@link Transactions}. If the device has no locks, Ringlet keeps 16 of its words to build some on. */
    public Capabilities withTransactions(int words, int footprint, long worstCycles) {
        Transactions memory = new Transactions(positive("words", words), positive("footprint", footprint), worstCycles);
        return new Capabilities(cores, atomicWords, locks, Optional.of(memory), accessCycles);
    }

    /** Adds {@link AccessCycles}, with which a timing analysis can cost a transaction smaller than the footprint. */
    public Capabilities withAccessCycles(long read, long write, long commit) {
        return new Capabilities(
                cores, atomicWords, locks, transactions, Optional.of(new AccessCycles(read, write, commit)));
    }

    /** How many threads, of all processes together, may use the device at once. */
    public int cores() {
        return cores;
    }

    public boolean hasAtomicWords() {
        return atomicWords;
    }

    public List<Locks> locks() {
        return locks;
    }

    public Optional<Transactions> transactions() {
        return transactions;
    }

    public Optional<AccessCycles> accessCycles() {
        return accessCycles;
    }

    private static int positive(String what, int count) {
        if (count < 1) {
            throw new IllegalArgumentException(what + " must be at least 1, not " + count);
        }
        return count;
    }
}
