package dev.ringlet.perf.measure;

/**
 * What every contender sends: a sequence number and two flags. A 24-byte message adds two words that are derived from
 * it, so that its receiver can check both order and content.
 */
public final class Token {
    /** Asks the receiver to send the token back. */
    public static final long ANSWER = 1;

    /** Ends a peer's slice. */
    public static final long LAST = 2;

    /** From one sequence number to the next. */
    public static final long STEP = 4;

    private Token() {}

    public static long next(long previous, long flags) {
        return (previous & -STEP) + STEP + flags;
    }

    /** True of one token in 1,024, at which a stream looks at the clock. */
    public static boolean isMilestone(long token) {
        return (token & (1023 * STEP)) == 0;
    }

    /** The bits that are clear in a milestone. Long messages have one in 8, so as not to overrun a slice. */
    public static long milestoneMask(int length) {
        return (length > 1024 ? 7 : 1023) * STEP;
    }

    public static long second(long token) {
        return token * 0x9E3779B97F4A7C15L;
    }

    public static long third(long token) {
        return ~token;
    }

    public static long checked(long token, long second, long third) {
        if (second != second(token) || third != third(token)) {
            throw torn(token);
        }
        return token;
    }

    public static void requireNext(long previous, long token) {
        if ((token & -STEP) != next(previous, 0)) {
            throw outOfOrder(previous, token);
        }
    }

    public static void requireLater(long previous, long token) {
        if (token <= previous) {
            throw outOfOrder(previous, token);
        }
    }

    public static void requireSame(long sent, long answer) {
        if (sent != answer) {
            throw new IllegalStateException("message " + sent / STEP + " was answered with " + answer / STEP);
        }
    }

    public static IllegalStateException torn(long token) {
        return new IllegalStateException("message " + token / STEP + " arrived torn");
    }

    private static IllegalStateException outOfOrder(long previous, long token) {
        return new IllegalStateException("message " + token / STEP + " followed " + previous / STEP);
    }
}
