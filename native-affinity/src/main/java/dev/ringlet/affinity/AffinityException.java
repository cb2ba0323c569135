package dev.ringlet.affinity;

/** The system refused a request. The message is written for the user, and needs no stack trace. */
public final class AffinityException extends RuntimeException {
    public AffinityException(String message) {
        super(message);
    }
}
