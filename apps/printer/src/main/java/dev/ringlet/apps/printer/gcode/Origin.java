package dev.ringlet.apps.printer.gcode;

import dev.ringlet.message.Message;

/** Where in the job something came from: its line, counted from 1, and how much of the job ends with that line. */
@Message
public record Origin(long line, double percent) {}
