package dev.ringlet.mcapi;

import dev.ringlet.transport.ChannelException;

/** A call was a mistake, or a step of set-up failed. The message names the cause and the remedy. */
public final class McapiException extends ChannelException {
    private final Status status;

    public McapiException(Status status, String cause, String remedy) {
        super(cause + "; " + remedy + " (" + status + ")");
        this.status = status;
    }

    public Status status() {
        return status;
    }
}
