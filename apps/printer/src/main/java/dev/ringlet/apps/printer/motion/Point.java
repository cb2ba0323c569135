package dev.ringlet.apps.printer.motion;

import dev.ringlet.message.Message;

/** A value for each {@link Axis}: a place in millimetres, unless it says otherwise. */
@Message
public record Point(double x, double y, double z, double e) {}
