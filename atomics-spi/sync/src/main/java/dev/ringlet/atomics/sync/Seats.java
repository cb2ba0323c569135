package dev.ringlet.atomics.sync;

import dev.ringlet.atomics.LockTrait;
import dev.ringlet.atomics.SharedResources;
import dev.ringlet.atomics.internal.Backoff;

/** An object's seats. A caller has one only during a call, so any number of threads can share them. */
final class Seats {
    static final int COUNT = 8;

    private final Seat[] seats = new Seat[COUNT];

    /** Only a hint, so threads may race for it. It keeps callers apart, each in its own cache lines. */
    private int usual;

    Seats(SharedResources resources, Board board) {
        for (int number = 0; number < COUNT; number++) {
            seats[number] = new Seat(board, number, resources.lock(board.nameOf("seat-" + number), LockTrait.SOFTWARE));
        }
    }

    /** Numbers wrap round. */
    Seat get(int number) {
        return seats[number & (COUNT - 1)];
    }

    /** Locks a seat, waiting if all are in use. */
    Seat occupy() {
        for (int round = 0; ; round = Backoff.pause(round)) {
            for (int i = 0, first = usual; i < COUNT; i++) {
                Seat seat = get(first + i);
                if (seat.lock.tryLock()) {
                    if (i > 0) {
                        usual = seat.number;
                    }
                    return seat;
                }
            }
        }
    }

    /** Serves each seat once, and tells whether any had a request. */
    boolean serve(State state) {
        boolean any = false;
        for (Seat seat : seats) {
            any |= seat.serve(state);
        }
        return any;
    }

    void mourn() {
        for (Seat seat : seats) {
            seat.mourn();
        }
    }
}
