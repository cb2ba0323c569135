package dev.ringlet.apps.printer.motion;

import dev.ringlet.apps.printer.gcode.Origin;
import dev.ringlet.message.Message;

/**
 * One piece of work for the machine.
 *
 * @param endsMove whether a G0 to G3 command is done when this block is
 * @param value what the {@link Action} says
 */
@Message
public record Block(
        Origin origin, Action action, Until until, boolean endsMove, double value, Point target, Profile profile) {

    public enum Action {
        /** A move that goes nowhere, such as {@code G1 F1200}. */
        STAY,
        /** Go straight to the target, at the speeds of the profile. */
        TRAVEL,
        /** Stand still for {@code value} seconds. */
        DWELL,
        /** Aim the hotend at {@code value} °C. */
        HOTEND,
        /** Aim the bed at {@code value} °C. */
        BED,
        /** Run the fan at {@code value}, from 0 to 1. */
        FAN,
        /** The job is over, and {@code value} commands were skipped. */
        FINISH
    }

    /** When a heater's block is done. */
    public enum Until {
        /** At once. */
        SET,
        /** When the heater is at its target or above. */
        WARM,
        /** When it has warmed or cooled to its target. */
        REACHED
    }
}
