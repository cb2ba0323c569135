package dev.ringlet.apps.printer.motion;

import dev.ringlet.apps.printer.gcode.GcodeException;
import dev.ringlet.message.Message;

/**
 * Cuts an arc in the XY plane into chords, one at a time. Z and E advance evenly, which makes a helix.
 *
 * <p>It halves the angle until a chord is close enough. That takes only square roots, which unlike {@code Math.sin}
 * give the same bits on every JVM.
 */
final class Arc {
    /** How many millimetres a chord may stray from the arc. */
    static final double TOLERANCE = 0.01;

    private static final int MAX_RADIUS = 10_000;

    /** How much too short an R may be for its ends, in millimetres, through a slicer's rounding. */
    private static final double RADIUS_SLACK = 0.05;

    /** The arc in hand. Each chord turns the spoke, from the centre to the nozzle, by the angle of cos and sin. */
    @Message
    record Sweep(
            Point at, double spokeX, double spokeY, double cos, double sin, double stepZ, double stepE, int chords) {}

    private final SweepWriter state;

    Arc(SweepWriter state) {
        this.state = state;
    }

    /** Starts an arc whose centre is {@code i} and {@code j} from its start. Equal ends make a full circle. */
    void aroundCentre(PointView from, PointView to, boolean clockwise, double i, double j) {
        double endX = to.x() - from.x() - i;
        double endY = to.y() - from.y() - j;
        double radius = length(i, j);
        double endRadius = length(endX, endY);
        if (Math.min(radius, endRadius) < Planner.NEGLIGIBLE) {
            throw new GcodeException("the arc has no radius; give R, or I and J for a centre that is at neither end");
        }
        if (radius > MAX_RADIUS) {
            throw new GcodeException(
                    "the arc's radius is over the limit of " + MAX_RADIUS + " mm; use a straight move");
        }
        int direction = clockwise ? -1 : 1;
        boolean closed = length(to.x() - from.x(), to.y() - from.y()) < Planner.NEGLIGIBLE;
        boolean overHalf = closed || direction * (j * endX - i * endY) < 0;
        double cos = Math.max(-1, Math.min(1, -(i * endX + j * endY) / (radius * endRadius)));
        double halfCos = overHalf ? -halve(cos) : halve(cos);
        int chords = 1;
        while (radius * (1 - halfCos) > TOLERANCE) {
            cos = halfCos;
            halfCos = halve(cos);
            chords *= 2;
        }
        state.at().copyFrom(from);
        state.spokeX(-i).spokeY(-j).cos(cos).sin(direction * Math.sqrt(1 - cos * cos));
        state.stepZ((to.z() - from.z()) / chords).stepE((to.e() - from.e()) / chords);
        state.chords(chords);
    }

    /** Starts the shorter arc of a radius, or the longer one if the radius is negative. */
    void ofRadius(PointView from, PointView to, boolean clockwise, double radius) {
        double halfX = (to.x() - from.x()) / 2;
        double halfY = (to.y() - from.y()) / 2;
        double half = length(halfX, halfY);
        if (half < Planner.NEGLIGIBLE) {
            throw new GcodeException("an arc with R must end away from its start; give I and J for a full circle");
        }
        if (Math.abs(radius) + RADIUS_SLACK < half) {
            throw new GcodeException("R is too small for the arc; it must be at least half the way to its end");
        }
        double aside = Math.sqrt(Math.max(0, radius * radius - half * half)) / half;
        double left = clockwise == (radius < 0) ? aside : -aside;
        aroundCentre(from, to, clockwise, halfX - left * halfY, halfY + left * halfX);
    }

    int chordsLeft() {
        return state.chords();
    }

    /** The end of the next chord. The last is {@code to} itself, so rounding never adds up. */
    PointView next(PointView to) {
        state.chords(state.chords() - 1);
        if (state.chords() == 0) {
            return to;
        }
        double x = state.spokeX() * state.cos() - state.spokeY() * state.sin();
        double y = state.spokeX() * state.sin() + state.spokeY() * state.cos();
        PointWriter at = state.at();
        at.x(at.x() + x - state.spokeX()).y(at.y() + y - state.spokeY());
        at.z(at.z() + state.stepZ()).e(at.e() + state.stepE());
        state.spokeX(x).spokeY(y);
        return at;
    }

    /** The cosine of half an angle of at most 180°. */
    private static double halve(double cos) {
        return Math.sqrt((1 + cos) / 2);
    }

    private static double length(double x, double y) {
        return Math.sqrt(x * x + y * y);
    }
}
