package dev.ringlet.atomics.sync;

import dev.ringlet.atomics.SharedResources;
import java.util.function.Predicate;

/**
 * Remote core locking in which each side watches only its own FIFO. A caller pushes its seat's number, the address of its
 * request, to the server's, and stalls while that is full. The server answers in order of arrival.
 *
 * <p>The seat has the last word. So a stale number does no harm, and a lost one costs only time: a new server looks at
 * every seat once, and a caller that has waited long looks at its own.
 */
final class RemoteCoreFifo extends RemoteCore {
    private static final Predicate<Seat> ANSWERED = RemoteCoreFifo::isAnswered;

    private final Fifo requests;
    private final Predicate<Seat> announced;

    RemoteCoreFifo(SharedResources resources, State state) {
        super(resources, state);
        requests = new Fifo(state.board.memory, Board.FIFO_OFFSET);
        announced = seat -> requests.offer(seat.number);
    }

    @Override
    void awaitAnswer(Seat seat) {
        await(seat, announced);
        await(seat, ANSWERED);
    }

    private static boolean isAnswered(Seat seat) {
        return seat.replies.poll() != Fifo.EMPTY && seat.isSettled();
    }

    @Override
    boolean serveSome() {
        int number = requests.poll();
        if (number == Fifo.EMPTY) {
            return false;
        }
        Seat seat = seats.get(number);
        seat.serve(state);
        seat.replies.offer(number); // If it is full, the caller has reason enough to look.
        return true;
    }
}
