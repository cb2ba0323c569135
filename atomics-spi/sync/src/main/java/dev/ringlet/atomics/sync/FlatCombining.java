package dev.ringlet.atomics.sync;

import dev.ringlet.atomics.LockTrait;
import dev.ringlet.atomics.SharedLock;
import dev.ringlet.atomics.SharedResources;
import dev.ringlet.atomics.internal.Backoff;

/** Each caller publishes its request, and then either sees it answered or gets the lock and answers everyone's. */
final class FlatCombining implements Protocol {
    private final State state;
    private final Seats seats;
    private final SharedLock combiner;

    FlatCombining(SharedResources resources, State state) {
        this.state = state;
        seats = new Seats(resources, state.board);
        combiner = resources.lock(state.board.nameOf("office"), LockTrait.SOFTWARE);
    }

    @Override
    public long call(int operation, long argument) {
        Seat seat = seats.occupy();
        try {
            if (!seat.withdraw()) { // A caller that died may have left a request, and it may be running.
                settle(seat);
            }
            seat.ask(operation, argument);
            settle(seat);
            return seat.result();
        } finally {
            seat.lock.unlock();
        }
    }

    private void settle(Seat seat) {
        for (int round = 0; !seat.isSettled(); ) {
            if (combiner.tryLock()) {
                combine(seat);
            } else {
                round = Backoff.pause(round);
            }
        }
    }

    /** One pass, which bounds the work that a caller does for others. */
    private void combine(Seat own) {
        try {
            own.mourn();
            seats.serve(state);
        } finally {
            combiner.unlock();
        }
    }
}
