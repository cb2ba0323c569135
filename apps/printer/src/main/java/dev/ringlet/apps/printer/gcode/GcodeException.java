package dev.ringlet.apps.printer.gcode;

/** A line cannot be printed. The message gives the cause and the remedy. */
public final class GcodeException extends RuntimeException {
    public GcodeException(String message) {
        super(message);
    }

    /** The message as a compiler would show it, after the file and the line. */
    public String at(String source, long line) {
        return source + ":" + line + ": " + getMessage();
    }
}
