package dev.ringlet.apps.printer.machine;

import dev.ringlet.apps.printer.motion.Axis;
import dev.ringlet.apps.printer.motion.PointView;
import dev.ringlet.message.Message;

/** One motor. It knows only whole steps. */
final class Stepper {
    /** All in steps: the ends of the travel in hand, where the motor is, its furthest yet, and how many it took. */
    @Message
    record Shaft(long from, long to, long position, long peak, long taken) {}

    private final Axis axis;
    private final ShaftWriter shaft;

    Stepper(Axis axis, ShaftWriter shaft) {
        this.axis = axis;
        this.shaft = shaft;
    }

    void aimAt(PointView target) {
        shaft.from(shaft.position()).to(Math.round(axis.of(target) * axis.stepsPerMm));
    }

    /** Takes the steps that are due when this much of the travel, from 0 to 1, is covered. */
    void follow(double covered) {
        long position = shaft.from() + Math.round((shaft.to() - shaft.from()) * covered);
        shaft.taken(shaft.taken() + Math.abs(position - shaft.position()));
        shaft.position(position).peak(Math.max(shaft.peak(), position));
    }

    long stepsTaken() {
        return shaft.taken();
    }

    double millimetres() {
        return (double) shaft.position() / axis.stepsPerMm;
    }

    double peakMillimetres() {
        return (double) shaft.peak() / axis.stepsPerMm;
    }
}
