package dev.ringlet.atomics;

/** A provider lacks what was asked, or its device has failed. The message gives the cause and the remedy. */
public final class AtomicsException extends RuntimeException {
    public AtomicsException(String message) {
        super(message);
    }

    public AtomicsException(String message, Throwable cause) {
        super(message, cause);
    }
}
