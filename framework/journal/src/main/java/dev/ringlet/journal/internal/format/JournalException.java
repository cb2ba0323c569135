package dev.ringlet.journal.internal.format;

/** A journal cannot be written, read or replayed. The message names the cause and the remedy. */
public final class JournalException extends RuntimeException {
    public JournalException(String message) {
        super(message);
    }

    public JournalException(String message, Throwable cause) {
        super(message, cause);
    }
}
