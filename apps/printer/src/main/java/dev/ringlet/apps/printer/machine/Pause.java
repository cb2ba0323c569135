package dev.ringlet.apps.printer.machine;

import dev.ringlet.message.Message;

/** Freezes the machine where it is, or lets it go on. */
@Message
public record Pause(boolean paused) {}
