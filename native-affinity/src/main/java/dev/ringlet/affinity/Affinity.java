package dev.ringlet.affinity;

import dev.ringlet.affinity.internal.CpuList;
import dev.ringlet.affinity.internal.KernelFiles;
import dev.ringlet.affinity.internal.Linux;
import java.nio.file.Path;
import java.util.BitSet;

/** Which CPUs a thread runs on. CPUs are numbered as the kernel numbers them. */
public final class Affinity {
    /** Room for 1,048,576 CPUs: far more than Linux can be built for. */
    private static final int MAX_MASK_WORDS = 1 << 14;

    private Affinity() {}

    /**
     * Confines the calling thread to one CPU, and checks with the kernel that it is so. Threads and processes that it
     * starts afterwards inherit the pin.
     *
     * @throws AffinityException if the CPU is not {@linkplain #allowed allowed}, or the native library is unavailable
     */
    public static void pin(int cpu) {
        String action = "pin a thread to CPU " + cpu;
        Linux.require(action);
        // The kernel enforces a cpuset, but would let a thread escape the mask that taskset gave its process.
        BitSet allowed = allowed();
        if (cpu < 0 || !allowed.get(cpu)) {
            throw refusal(action, "it is not among this process's CPUs", allowed);
        }
        BitSet wanted = new BitSet();
        wanted.set(cpu);
        int result = Linux.setAffinity(wanted.toLongArray());
        if (result < 0) {
            throw refusal(action, Linux.errorText(-result), allowed);
        }
        BitSet actual = current();
        if (!actual.equals(wanted)) {
            throw refusal(action, "the kernel placed it on " + describe(actual) + " instead", allowed);
        }
    }

    /**
     * Lets the calling thread run on every {@linkplain #allowed allowed} CPU, whatever pin it had or inherited.
     *
     * @throws AffinityException if the native library is unavailable
     */
    public static void unpin() {
        String action = "unpin a thread";
        Linux.require(action);
        Linux.check(Linux.setAffinity(allowed().toLongArray()), action);
    }

    /**
     * The CPUs that the calling thread may run on.
     *
     * @throws AffinityException if the native library is unavailable
     */
    public static BitSet current() {
        String action = "read a thread's CPUs";
        Linux.require(action);
        for (int words = 1; ; words *= 2) {
            long[] mask = new long[words];
            int result = Linux.getAffinity(mask);
            if (result != -Linux.EINVAL || words == MAX_MASK_WORDS) {
                Linux.check(result, action);
                return BitSet.valueOf(mask);
            }
        }
    }

    /**
     * The online CPUs that this process was given, whichever of its threads have been pinned since. Needs no native
     * library. On a system that does not tell, they are taken to be the first {@link Runtime#availableProcessors}.
     */
    public static BitSet allowed() {
        return allowed(KernelFiles.STATUS, KernelFiles.CPUS.resolve("online"));
    }

    /** The status is that of the process's first thread, in which the {@code java} launcher runs no Java code. */
    static BitSet allowed(Path statusFile, Path onlineFile) {
        BitSet cpus = CpuList.parse(KernelFiles.field(statusFile, "Cpus_allowed_list:"));
        if (cpus.isEmpty()) {
            cpus.set(0, Runtime.getRuntime().availableProcessors());
            return cpus;
        }
        // The mask may also cover offline CPUs and a virtual machine's empty sockets.
        BitSet online = CpuList.parse(KernelFiles.read(onlineFile));
        if (cpus.intersects(online)) {
            cpus.and(online);
        }
        return cpus;
    }

    /** Lists CPUs as {@code taskset -c} takes them, such as {@code 0-1,4}; the empty set is {@code none}. */
    public static String describe(BitSet cpus) {
        return cpus.isEmpty() ? "none" : CpuList.format(cpus);
    }

    private static AffinityException refusal(String action, String cause, BitSet allowed) {
        return new AffinityException("Cannot " + action + ": " + cause + ". Choose one of the allowed CPUs ("
                + describe(allowed) + "), or widen the cpuset or taskset mask that the process starts with.");
    }
}
