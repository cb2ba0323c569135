package dev.ringlet.transport;

/** A channel cannot be made, opened or used. The message names the cause and the remedy. */
public class ChannelException extends RuntimeException {
    public ChannelException(String message) {
        super(message);
    }

    public ChannelException(String message, Throwable cause) {
        super(message, cause);
    }
}
