package dev.ringlet.apps.printer.gcode;

/** What a command asks for. */
public enum Code {
    /** A command or macro that this printer counts and skips. */
    UNKNOWN,
    MOVE,
    CLOCKWISE_ARC,
    COUNTERCLOCKWISE_ARC,
    DWELL,
    INCHES,
    MILLIMETRES,
    HOME,
    ABSOLUTE,
    RELATIVE,
    SET_POSITION,
    ABSOLUTE_EXTRUSION,
    RELATIVE_EXTRUSION,
    SET_HOTEND,
    AWAIT_HOTEND,
    SET_BED,
    AWAIT_BED,
    FAN_ON,
    FAN_OFF,
    FINISH_MOVES,
    /** The end of the job, which has no G-code. */
    END;

    static Code ofG(int number) {
        return switch (number) {
            case 0, 1 -> MOVE;
            case 2 -> CLOCKWISE_ARC;
            case 3 -> COUNTERCLOCKWISE_ARC;
            case 4 -> DWELL;
            case 20 -> INCHES;
            case 21 -> MILLIMETRES;
            case 28 -> HOME;
            case 90 -> ABSOLUTE;
            case 91 -> RELATIVE;
            case 92 -> SET_POSITION;
            default -> UNKNOWN;
        };
    }

    static Code ofM(int number) {
        return switch (number) {
            case 82 -> ABSOLUTE_EXTRUSION;
            case 83 -> RELATIVE_EXTRUSION;
            case 104 -> SET_HOTEND;
            case 106 -> FAN_ON;
            case 107 -> FAN_OFF;
            case 109 -> AWAIT_HOTEND;
            case 140 -> SET_BED;
            case 190 -> AWAIT_BED;
            case 400 -> FINISH_MOVES;
            default -> UNKNOWN;
        };
    }
}
