package dev.ringlet.perf.peer;

import dev.ringlet.perf.ipc.Contender;
import dev.ringlet.perf.measure.Slice;
import dev.ringlet.perf.measure.Token;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** The loops of a peer, which supplies a way to offer and to poll. */
abstract class Loops implements Contender {
    /** As many as an actor takes in one batch. */
    static final int BATCH = 64;

    final int length;
    private final boolean leader;
    private long sent;
    private long received;

    /** Messages take 24 bytes if {@code full}, else 8. */
    Loops(boolean leader, boolean full) {
        this.leader = leader;
        length = full ? 3 * Long.BYTES : Long.BYTES;
    }

    abstract boolean offer(long token);

    /** Passes waiting messages to {@link #accept}; false if there were none. */
    abstract boolean poll();

    final void write(MutableDirectBuffer buffer, int offset, long token) {
        buffer.putLong(offset, token);
        if (length > Long.BYTES) {
            buffer.putLong(offset + Long.BYTES, Token.second(token));
            buffer.putLong(offset + 2 * Long.BYTES, Token.third(token));
        }
    }

    final void read(DirectBuffer buffer, int offset) {
        long token = buffer.getLong(offset);
        accept(
                length > Long.BYTES
                        ? Token.checked(
                                token, buffer.getLong(offset + Long.BYTES), buffer.getLong(offset + 2 * Long.BYTES))
                        : token);
    }

    final void accept(long token) {
        if (leader) {
            Token.requireSame(sent, token);
        } else {
            Token.requireNext(received, token);
            if ((token & Token.ANSWER) != 0) {
                push(token);
            }
        }
        received = token;
    }

    @Override
    public final void lead(Slice slice, long nanos, boolean streaming) {
        slice.start(nanos, sent);
        if (streaming) {
            while (!Token.isMilestone(sent) || slice.hasTime()) {
                send(0);
            }
        } else {
            for (boolean timeLeft = true; timeLeft; await()) {
                send(Token.ANSWER);
                timeLeft = slice.trip();
            }
        }
        ask(Token.LAST);
        slice.stop(sent);
    }

    @Override
    public final void follow() {
        do {
            await();
        } while ((received & Token.LAST) == 0);
    }

    private void ask(long flags) {
        send(flags | Token.ANSWER);
        await();
    }

    private void send(long flags) {
        sent = Token.next(sent, flags);
        push(sent);
    }

    private void push(long token) {
        while (!offer(token)) {
            Thread.onSpinWait();
        }
    }

    private void await() {
        while (!poll()) {
            Thread.onSpinWait();
        }
    }

    @Override
    public void close() {}
}
