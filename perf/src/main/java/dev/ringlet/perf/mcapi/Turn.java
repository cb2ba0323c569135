package dev.ringlet.perf.mcapi;

import java.util.ArrayList;
import java.util.List;

/** One slice of a round. */
record Turn(Placement placement, Design design, Game game) {
    enum Game {
        /** One way, as fast as it goes. */
        STREAM,
        /** There and back, one at a time. */
        ECHO,
        /** The model's calibration, which needs no design. */
        CALIBRATE
    }

    /** Those that are compared are neighbours. */
    static final List<Turn> ROUND = round();

    private static List<Turn> round() {
        List<Turn> turns = new ArrayList<>();
        for (Placement placement : Placement.values()) {
            turns.add(new Turn(placement, Design.LOCK_BASED, Game.ECHO));
            turns.add(new Turn(placement, Design.LOCK_FREE, Game.ECHO));
            turns.add(new Turn(placement, Design.STATE, Game.STREAM));
            turns.add(new Turn(placement, Design.LOCK_BASED, Game.STREAM));
            turns.add(new Turn(placement, Design.LOCK_FREE, Game.STREAM));
        }
        turns.add(new Turn(Placement.PINNED_APART, Design.LOCK_FREE, Game.CALIBRATE));
        return List.copyOf(turns);
    }
}
