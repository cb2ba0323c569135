package dev.ringlet.apps.printer.gcode;

import dev.ringlet.message.Max;
import dev.ringlet.message.Message;

/** A parsed line. No letter has two words. */
@Message
public record Command(Origin origin, Code code, @Max(26) Argument[] words) {
    /** A capital letter, with a number if it is {@code valued}. */
    @Message
    public record Argument(char letter, boolean valued, double value) {}
}
