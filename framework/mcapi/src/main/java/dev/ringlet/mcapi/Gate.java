package dev.ringlet.mcapi;

/** What an operation waits at. Those that wait at the same gate pass it in the order in which they were started. */
abstract class Gate {
    /** The requests that wait here. */
    int waiting;

    /** The agenda's last round in which one of them had to go on waiting. */
    long shutIn;

    static Gate always(Status status) {
        return new Gate() {
            @Override
            Status poll() {
                return status;
            }
        };
    }

    /** {@code SUCCESS} if an operation can go ahead, {@code PENDING} if not yet, and otherwise why it never can. */
    abstract Status poll();

    /** Does a request's work, straight after a poll that succeeded. */
    Status pass(Request request) {
        return Status.SUCCESS;
    }

    /** Whether the node's bell rings when this may have opened. */
    boolean rings() {
        return true;
    }
}
