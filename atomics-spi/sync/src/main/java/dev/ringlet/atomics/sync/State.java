package dev.ringlet.atomics.sync;

import dev.ringlet.atomics.sync.OperationException.Outcome;
import java.lang.invoke.VarHandle;
import org.agrona.concurrent.AtomicBuffer;

/**
 * The user's memory and operations. While one runs, a mark names it. A death or an exception leaves the mark, which is
 * how the next operation knows to repair, whatever the strategy.
 */
final class State {
    private static final long CLEAR = 0;
    private static final long RUNNING = 1L << Integer.SIZE;

    final Operations operations;
    final Board board;
    private final AtomicBuffer memory;

    State(AtomicBuffer memory, Operations operations, Board board) {
        this.memory = memory;
        this.operations = operations;
        this.board = board;
    }

    /** The caller must have that end, 0 or 1, to itself. */
    long run(int end, int operation, long argument) {
        int offset = Board.MARKS_OFFSET + end * Board.MARK_LENGTH;
        long left = board.memory.getLong(offset);
        if (left != CLEAR) {
            repair((int) left);
        }
        mark(offset, RUNNING | Integer.toUnsignedLong(operation));
        try {
            long result = operations.apply(memory, operation, argument);
            mark(offset, CLEAR);
            return result;
        } catch (RuntimeException | Error e) {
            throw new OperationException(Outcome.THREW, "operation " + operation + " of " + board + " threw " + e, e);
        }
    }

    private void repair(int operation) {
        try {
            operations.repair(memory, operation);
        } catch (RuntimeException | Error e) {
            throw new OperationException(
                    Outcome.THREW, board + " cannot be repaired after operation " + operation + ": " + e, e);
        }
    }

    /** The fences keep the stores of the operation between those of its mark, wherever a death falls. */
    private void mark(int offset, long mark) {
        VarHandle.storeStoreFence();
        board.memory.putLong(offset, mark);
        VarHandle.storeStoreFence();
    }
}
