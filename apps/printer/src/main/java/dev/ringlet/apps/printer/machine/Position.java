package dev.ringlet.apps.printer.machine;

import dev.ringlet.apps.printer.gcode.Origin;
import dev.ringlet.message.Message;

/**
 * Where the print has got to, by the motors' own count. X, Y and Z are millimetres from home.
 *
 * @param filament the peak of net extrusion, in millimetres
 * @param moves the G0 to G3 commands that are done
 * @param seconds of simulated time
 */
@Message
public record Position(Origin origin, double x, double y, double z, double filament, long moves, double seconds) {}
