package dev.ringlet.apps.printer.motion;

/** The machine's four motors and what each can do. E feeds the filament. */
public enum Axis {
    // steps/mm, mm/s, mm/s², mm/s
    X(100, 200, 1000, 8),
    Y(100, 200, 1000, 8),
    Z(400, 12, 200, 0.4),
    E(280, 120, 5000, 4.5);

    /** {@code values()} would allocate. */
    static final Axis[] ALL = values();

    public final int stepsPerMm;
    final double maxSpeed;
    final double maxAcceleration;

    /** The change of speed that the motor takes at once, at a corner, without losing steps. */
    final double maxJerk;

    Axis(int stepsPerMm, double maxSpeed, double maxAcceleration, double maxJerk) {
        this.stepsPerMm = stepsPerMm;
        this.maxSpeed = maxSpeed;
        this.maxAcceleration = maxAcceleration;
        this.maxJerk = maxJerk;
    }

    char letter() {
        return name().charAt(0);
    }

    public double of(PointView point) {
        return switch (this) {
            case X -> point.x();
            case Y -> point.y();
            case Z -> point.z();
            case E -> point.e();
        };
    }

    void set(PointWriter point, double value) {
        switch (this) {
            case X -> point.x(value);
            case Y -> point.y(value);
            case Z -> point.z(value);
            case E -> point.e(value);
        }
    }
}
