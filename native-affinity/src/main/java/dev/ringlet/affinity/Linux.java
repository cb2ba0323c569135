package dev.ringlet.affinity;

/**
 * The functions of {@code ringlet.c}. Each acts on the calling thread and returns a negated errno when it fails. Call
 * {@link NativeLibrary#require} first.
 */
final class Linux {
    static final int EPERM = 1;
    static final int EINVAL = 22;
    static final int SCHED_FIFO = 1;
    static final int SCHED_DEADLINE = 6;

    /** A flag in a policy: the thread's children are scheduled normally. Only a privileged thread may clear it. */
    static final int RESET_ON_FORK = 0x40000000;

    private Linux() {}

    static native int setAffinity(long[] mask);

    /** Fails with {@code EINVAL} if the mask is shorter than the kernel's. */
    static native int getAffinity(long[] mask);

    /** Leaves the nice value as it is. */
    static native int setScheduler(int policy, int priority);

    static native int getPolicy();

    /** Returns 0 under a policy that is not real-time. */
    static native int getPriority();

    static native int lockAllOnFault();

    /** A changed word, a timeout and a signal are not failures. */
    static native int futexWait(long address, int expected, long nanos);

    static native int futexClearAndWake(long address);

    static native String errorText(int errno);

    /** Passes a result through, or throws "Cannot {@code action}" with the system's reason. */
    static int check(int result, String action) {
        if (result < 0) {
            throw new AffinityException("Cannot " + action + ": " + errorText(-result) + ".");
        }
        return result;
    }
}
