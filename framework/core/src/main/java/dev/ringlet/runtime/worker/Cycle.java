package dev.ringlet.runtime.worker;

import java.util.concurrent.atomic.AtomicLong;
import org.agrona.concurrent.NanoClock;

/** What the triggers of one thread share from pass to pass. Its clock counts from the start of the mission. */
final class Cycle implements NanoClock {
    /** The time of something that is not going to happen. */
    static final long NEVER = Long.MAX_VALUE;

    /** The pulse while no trigger runs. */
    static final long RESTING = 0;

    /** A pulse is a count of beats, above the number of the trigger that beat, which starts from 1. */
    static final long BEAT = 1 << 24;

    /** A recent reading of the clock. Being stale, it can make a release late but never early. */
    long now;

    boolean draining;

    /** Set when a trigger is held back for want of room. */
    boolean starved;

    private final AtomicLong pulse = new AtomicLong();
    private boolean started;
    private long missionStart;

    void start(long missionStart) {
        this.missionStart = missionStart;
        started = true;
        now = nanoTime();
    }

    @Override
    public long nanoTime() {
        return started ? System.nanoTime() - missionStart : 0;
    }

    void pulse(long value) {
        pulse.setOpaque(value);
    }

    long pulse() {
        return pulse.getOpaque();
    }
}
