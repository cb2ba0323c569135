package dev.ringlet.apps.printer.machine;

import dev.ringlet.message.Message;

/** An emergency stop. */
@Message
public record Halt() {
    /** Of the message and of its handlers: above everything else in the printer. */
    public static final int PRIORITY = 7;
}
