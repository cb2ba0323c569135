package dev.ringlet.atomics.sync;

import dev.ringlet.atomics.SharedResources;
import java.util.function.Predicate;

/**
 * The server stands in for a lock: it goes round the seats, gives one caller a turn, and waits until that is over.
 *
 * <p>The mutex that signals the end is the seat's lock. The caller has it before it asks, so the server cannot mistake
 * "not yet begun" for "over". A turn that outlasts its caller's hold of that lock is ended by whoever gets it next.
 */
final class ClientServer extends Served {
    private static final Predicate<Seat> GRANTED = Seat::isTaken;

    private final boolean byMutex;

    ClientServer(SharedResources resources, State state, boolean byMutex) {
        super(resources, state);
        this.byMutex = byMutex;
    }

    @Override
    public long call(int operation, long argument) {
        Seat seat = seats.occupy();
        try {
            if (!seat.withdraw()) { // What the last caller left.
                seat.endTurn();
            }
            seat.ask(operation, argument);
            await(seat, GRANTED);
            return state.run(0, operation, argument);
        } finally {
            if (!byMutex) {
                seat.endTurn();
            }
            seat.lock.unlock();
        }
    }

    @Override
    void serve() {
        int last = 0;
        for (int number = 0; number < Seats.COUNT; number++) {
            last = seats.get(number).isTaken() ? number : last; // A turn outlives the server that gave it.
        }
        for (int idle = 0; server.isWanted(); ) {
            int next = isOver(seats.get(last), idle) ? giveTurnAfter(last) : -1;
            last = next < 0 ? last : next;
            idle = server.rest(next >= 0, idle);
        }
    }

    private boolean isOver(Seat seat, int idle) {
        if (seat.isTaken() && (byMutex || idle >= Server.DROWSY) && seat.lock.tryLock()) {
            try {
                seat.endTurn();
            } finally {
                seat.lock.unlock();
            }
        }
        return !seat.isTaken();
    }

    /** Returns the seat that gets it, or -1 if none has asked. */
    private int giveTurnAfter(int last) {
        for (int i = 1; i <= Seats.COUNT; i++) {
            Seat seat = seats.get(last + i);
            if (seat.take()) {
                return seat.number;
            }
        }
        return -1;
    }

    @Override
    void withoutServer(Seat seat) {}
}
