package dev.ringlet.apps.printer.machine;

import dev.ringlet.message.Message;

/** A heated lump of metal that loses heat to the room, and the PI controller that drives it. */
final class Heater {
    static final double ROOM = 20;

    private static final double PROPORTIONAL = 0.25; // duty for each kelvin of error
    private static final double INTEGRAL = 0.02; // and for each second that it lasts

    /** The temperature is kept as a rise above the room's, so that a block of zeroes is a cold machine. */
    @Message
    record Heat(double rise, double target, double integral) {}

    private final HeatWriter heat;
    private final double watts;
    private final double joulesPerKelvin;
    private final double lossPerKelvin;
    private final double fanLossPerKelvin;

    private Heater(
            HeatWriter heat, double watts, double joulesPerKelvin, double lossPerKelvin, double fanLossPerKelvin) {
        this.heat = heat;
        this.watts = watts;
        this.joulesPerKelvin = joulesPerKelvin;
        this.lossPerKelvin = lossPerKelvin;
        this.fanLossPerKelvin = fanLossPerKelvin;
    }

    static Heater hotend(HeatWriter heat) {
        return new Heater(heat, 40, 10, 0.1, 0.03);
    }

    static Heater bed(HeatWriter heat) {
        return new Heater(heat, 220, 400, 1.8, 0);
    }

    double celsius() {
        return ROOM + heat.rise();
    }

    double target() {
        return heat.target();
    }

    void aimAt(double celsius) {
        heat.target(celsius);
    }

    void advance(double seconds, double fan) {
        double gained = watts * duty(seconds);
        double lost = (lossPerKelvin + fanLossPerKelvin * fan) * heat.rise();
        // Adding to the room's temperature rounds the rise, which would otherwise decay into slow subnormal numbers.
        heat.rise(celsius() + (gained - lost) * seconds / joulesPerKelvin - ROOM);
    }

    /** The integral rests while the heater is off or flat out, or it would wind up and overshoot. */
    private double duty(double seconds) {
        double error = target() - celsius();
        double duty = PROPORTIONAL * error + heat.integral();
        if (duty <= 0 || duty >= 1) {
            return duty <= 0 ? 0 : 1;
        }
        heat.integral(heat.integral() + INTEGRAL * error * seconds);
        return duty;
    }
}
