package dev.ringlet.apps.printer.machine;

import dev.ringlet.message.Message;

/**
 * A finished print: where it ended, the steps that each motor took in either direction, the commands skipped, and
 * whether an emergency stop cut it short.
 */
@Message
public record Outcome(Position end, long stepsX, long stepsY, long stepsZ, long stepsE, long skipped, boolean halted) {}
