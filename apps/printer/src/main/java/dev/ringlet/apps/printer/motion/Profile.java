package dev.ringlet.apps.printer.motion;

import dev.ringlet.message.Message;

/**
 * Speed along a straight line, as a trapezoid over time. Units are millimetres and seconds.
 *
 * <pre>
 * peak     ______________
 *         /              \
 * entry  /                \
 *                          \
 *        0  cruiseAt  brakeAt  duration
 * </pre>
 */
@Message
public record Profile(
        double length,
        double acceleration,
        double entry,
        double peak,
        double cruiseAt,
        double brakeAt,
        double duration) {

    /** Makes the quickest profile for a length and acceleration that are already set. */
    static void shape(ProfileWriter profile, double entry, double limit, double exit) {
        double acceleration = profile.acceleration();
        double ends = (entry * entry + exit * exit) / 2;
        double peak = Math.min(limit, Math.sqrt(ends + acceleration * profile.length()));
        double cruised = profile.length() - (peak * peak - ends) / acceleration;
        profile.entry(entry).peak(peak).cruiseAt((peak - entry) / acceleration);
        profile.brakeAt(profile.cruiseAt() + cruised / peak);
        profile.duration(profile.brakeAt() + (peak - exit) / acceleration);
    }

    /** How much of the length is covered at {@code time}, from 0 to 1. */
    public static double covered(ProfileView profile, double time) {
        if (time >= profile.duration()) {
            return 1;
        }
        double rising = Math.min(time, profile.cruiseAt());
        double falling = Math.max(0, time - profile.brakeAt());
        double distance = profile.entry() * rising
                + profile.peak() * (time - rising)
                + profile.acceleration() * (rising * rising - falling * falling) / 2;
        return Math.min(1, distance / profile.length());
    }
}
