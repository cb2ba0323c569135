package dev.ringlet.actor;

/**
 * A line of the log, built without allocation and printed by another process. It is cut at 1,000 characters. If the
 * printing falls behind, lines are dropped and counted; the actor never waits.
 */
public interface LogLine {
    LogLine add(CharSequence text);

    LogLine add(long number);

    /** Adds a number, rounded to 0 to 9 {@code decimals}. */
    LogLine add(double number, int decimals);

    /** Sends the line. */
    void end();
}
