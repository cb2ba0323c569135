package dev.ringlet.apps.printer.gcode;

import dev.ringlet.message.Max;
import dev.ringlet.message.Message;

/** The code of one line, without its comments and with single spaces for blanks. */
@Message
public record Line(
        Origin origin, Kind kind, @Max(3 * MAX_LENGTH) String code) {
    /** The most characters of code. Each takes up to three bytes. */
    public static final int MAX_LENGTH = 256;

    public enum Kind {
        WHOLE,
        /** The code was too long, and this is its beginning. */
        CUT,
        /** No line: the job is over. */
        END
    }
}
