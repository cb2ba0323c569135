package dev.ringlet.atomics.sync;

import dev.ringlet.atomics.SharedResources;
import dev.ringlet.atomics.internal.Backoff;
import dev.ringlet.atomics.sync.OperationException.Outcome;
import java.util.function.Predicate;

/** What the strategies with a server have in common: how a caller waits for one that may be asleep, dead or missing. */
abstract class Served implements Protocol {
    /** Time enough for a killed server's process to be restarted. */
    private static final long PATIENCE_SECONDS = 5;

    final State state;
    final Seats seats;
    final Server server;

    Served(SharedResources resources, State state) {
        this.state = state;
        seats = new Seats(resources, state.board);
        server = new Server(resources, state.board, this::serve);
    }

    /** Takes over from the last server, however that one ended, and serves for as long as this one is wanted. */
    abstract void serve();

    /** Runs while the caller holds the office, which proves that there is no server. */
    abstract void withoutServer(Seat seat);

    /** Waits until {@code over}, or the request is settled. Only a long wait reads the clock and looks for the server. */
    final void await(Seat seat, Predicate<Seat> over) {
        int round = 0;
        for (int last = -1; round != last; round = Backoff.pause(round)) {
            if (over.test(seat)) {
                return;
            }
            server.wake();
            last = round;
        }
        long start = System.nanoTime();
        while (!over.test(seat) && !seat.isSettled()) {
            if (isOfficeVacant(seat)
                    && System.nanoTime() - start > PATIENCE_SECONDS * 1_000_000_000
                    && seat.withdraw()) {
                throw new OperationException(
                        Outcome.NOT_RUN,
                        state.board + " has no server after " + PATIENCE_SECONDS
                                + " s; call startServer() in a process that outlives its callers, or in all",
                        null);
            }
            server.wake();
            round = Backoff.pause(round);
        }
    }

    private boolean isOfficeVacant(Seat seat) {
        if (!server.office.tryLock()) {
            return false;
        }
        try {
            withoutServer(seat);
            return true;
        } finally {
            server.office.unlock();
        }
    }
}
