package dev.ringlet.affinity.internal;

import dev.ringlet.affinity.AffinityException;

/** Keeps the process's memory out of swap. */
public final class MemoryLock {
    private MemoryLock() {}

    /**
     * Locks every page of the process, present and future, from the moment it is first touched.
     *
     * <p>A JVM maps far more than it uses, and locking it outright would fill RAM with untouched heap and stacks. So
     * the first touch of a page still faults: touch what matters beforehand, the heap by {@code -XX:+AlwaysPreTouch}.
     *
     * <p>The kernel counts all the address space against {@code RLIMIT_MEMLOCK}, used or not, and refuses later
     * mappings that exceed it. The limit should therefore be {@code unlimited}.
     *
     * @throws AffinityException if the limit is too low, or the native library is unavailable
     */
    public static void lockAll() {
        Linux.require("lock memory");
        int result = Linux.lockAllOnFault();
        if (result < 0) {
            throw new AffinityException("Cannot lock memory: " + Linux.errorText(-result)
                    + ". RLIMIT_MEMLOCK, in bytes, is " + KernelFiles.softLimit("Max locked memory")
                    + " and must cover the JVM's whole address space, now "
                    + KernelFiles.field(KernelFiles.STATUS, "VmSize:")
                    + ". Lift it (ulimit -l unlimited, memlock in /etc/security/limits.conf, or"
                    + " LimitMEMLOCK=infinity under systemd) or grant CAP_IPC_LOCK.");
        }
    }
}
