package dev.ringlet.aeron.internal;

import dev.ringlet.runtime.internal.plan.Plan.Idle;
import java.util.concurrent.locks.LockSupport;

/**
 * What the relay does between passes. Aeron's sockets can only be polled, so it parks for a fraction of the time since
 * the last message: a busy link is served promptly, and a silent one costs next to nothing.
 */
final class Rest {
    private static final int FRACTION = 16;
    private static final long LONGEST_NANOS = 10_000_000;

    private final Idle mode;
    private long lastMessage;

    Rest(Idle mode) {
        this.mode = mode;
    }

    /** Follows a pass that {@code moved} messages, or in which only Aeron was {@code busy}, or neither. */
    @SuppressWarnings("ThreadPriorityCheck") // Yielding is what the user chose.
    void after(boolean moved, boolean busy, long now) {
        if (moved) {
            lastMessage = now;
        } else if (!busy && mode == Idle.YIELD) {
            Thread.yield();
        } else if (!busy && mode != Idle.SPIN) {
            LockSupport.parkNanos(Math.min((now - lastMessage) / FRACTION, LONGEST_NANOS));
        }
    }
}
