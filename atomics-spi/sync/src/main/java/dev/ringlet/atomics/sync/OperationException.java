package dev.ringlet.atomics.sync;

import org.jspecify.annotations.Nullable;

/** A call of a {@link ProtectedObject} has no result. The object can still be used. */
public final class OperationException extends RuntimeException {
    /** What became of the operation. It will not run later. */
    public enum Outcome {
        /** There was no server. */
        NOT_RUN,
        /** It threw, or the repair before it did. The cause is attached under the strategies in which callers run it. */
        THREW,
        /** The process that ran it for this caller died. It took effect or not, as the repair leaves it. */
        UNKNOWN
    }

    private final Outcome outcome;

    OperationException(Outcome outcome, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.outcome = outcome;
    }

    public Outcome outcome() {
        return outcome;
    }
}
