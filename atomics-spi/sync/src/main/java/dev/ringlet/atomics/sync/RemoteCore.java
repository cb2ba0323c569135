package dev.ringlet.atomics.sync;

import dev.ringlet.atomics.SharedResources;
import java.util.function.Predicate;

/** The server goes round the seats and runs what it finds, so the state stays in its cache. */
class RemoteCore extends Served {
    private static final Predicate<Seat> SETTLED = Seat::isSettled;

    RemoteCore(SharedResources resources, State state) {
        super(resources, state);
    }

    @Override
    public final long call(int operation, long argument) {
        Seat seat = seats.occupy();
        try {
            if (!seat.withdraw()) { // A caller that died may have left a request, and it may be running.
                await(seat, SETTLED);
            }
            seat.ask(operation, argument);
            awaitAnswer(seat);
            return seat.result();
        } finally {
            seat.lock.unlock();
        }
    }

    void awaitAnswer(Seat seat) {
        await(seat, SETTLED);
    }

    @Override
    final void serve() {
        seats.mourn();
        seats.serve(state);
        for (int idle = 0; server.isWanted(); ) {
            idle = server.rest(serveSome(), idle);
        }
    }

    /** Tells whether there was work. */
    boolean serveSome() {
        return seats.serve(state);
    }

    @Override
    final void withoutServer(Seat seat) {
        seat.mourn();
    }
}
