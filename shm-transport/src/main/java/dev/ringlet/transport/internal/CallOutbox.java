package dev.ringlet.transport.internal;

import dev.ringlet.message.MessageType;
import dev.ringlet.transport.Caller;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.NanoClock;

/** The sending half of a caller's end. It notes when each call times out. */
public final class CallOutbox<W> extends Outbox<W> implements Caller<W> {
    final CallLane lane;
    final CallLane.Writer requests;
    private final NanoClock clock;
    private final long timeoutNanos;
    private final long[] deadlines;

    CallOutbox(
            String name,
            CallLane lane,
            CallLane.Writer requests,
            MessageType<?, W> type,
            NanoClock clock,
            Duration timeout) {
        super(name, requests, List.of(requests), type);
        this.lane = lane;
        this.requests = requests;
        this.clock = clock;
        // Capped, so that "for ever" does not overflow a deadline.
        timeoutNanos = Math.min(TimeUnit.NANOSECONDS.convert(timeout), Long.MAX_VALUE / 4);
        deadlines = new long[lane.capacity];
    }

    @Override
    public void commit() {
        super.commit();
        startTimeout(lastCall()); // After the send, so that the clock is read while the request travels.
    }

    @Override
    public long lastCall() {
        return CallLane.number(requests.position);
    }

    void startTimeout(long call) {
        deadlines[(int) call & (deadlines.length - 1)] = clock.nanoTime() + timeoutNanos;
    }

    long deadline(long call) {
        return deadlines[(int) call & (deadlines.length - 1)];
    }
}
