package dev.ringlet.transport;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/** How a blocking call waits: it spins, yields, then parks for up to a millisecond at a time. */
final class Patience {
    private final IdleStrategy idle = new BackoffIdleStrategy(1000, 20, 1000, 1_000_000);
    private long start;
    private long nanos;

    void start(Duration timeout) {
        start = System.nanoTime();
        nanos = TimeUnit.NANOSECONDS.convert(timeout);
        reset();
    }

    /** Pauses, unless the time since {@link #start} is up. */
    boolean waitAgain() throws InterruptedException {
        if (System.nanoTime() - start >= nanos) {
            return false;
        }
        pause();
        return true;
    }

    void reset() {
        idle.reset();
    }

    void pause() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        idle.idle();
    }
}
