package dev.ringlet.apps.printer;

import dev.ringlet.actor.Param;
import dev.ringlet.message.Message;

/** Says how many simulated milliseconds real time has paid for. */
final class Pace {
    /** Keeps a handler call short, however fast the print. */
    static final int MAX_TICKS = 10_000;

    /** After a longer delay, such as a restart, the print carries on rather than racing to catch up. */
    private static final int CATCH_UP_MILLIS = 100;

    @Message
    record Credit(long nanoTime, double ticks) {}

    private final double speed;
    private final CreditWriter credit;

    Pace(Param speed, CreditWriter credit) {
        this.speed = multiple(speed);
        this.credit = credit;
    }

    private static double multiple(Param speed) {
        String text = speed.asString().strip();
        if (text.equalsIgnoreCase("max")) {
            return Double.POSITIVE_INFINITY;
        }
        try {
            double multiple = Double.parseDouble(text);
            if (multiple > 0) {
                return multiple;
            }
        } catch (NumberFormatException e) {
            // Refused below.
        }
        throw speed.invalid("use a multiple of real time above 0, such as 1 or 50, or max");
    }

    boolean unlimited() {
        return speed == Double.POSITIVE_INFINITY;
    }

    int ticksDue(long nanoTime) {
        if (unlimited()) {
            return MAX_TICKS;
        }
        double earned = (nanoTime - credit.nanoTime()) / 1e6 * speed;
        credit.nanoTime(nanoTime).ticks(Math.min(credit.ticks() + earned, 1 + CATCH_UP_MILLIS * speed));
        return (int) Math.min(credit.ticks(), MAX_TICKS);
    }

    void spend(int ticks) {
        credit.ticks(Math.max(0, credit.ticks() - ticks));
    }
}
