package dev.ringlet.apps.printer.machine;

import dev.ringlet.message.Message;

/** A finished print: where it ended, the steps that each motor took in either direction, and the commands skipped. */
@Message
public record Outcome(Position end, long stepsX, long stepsY, long stepsZ, long stepsE, long skipped) {}
