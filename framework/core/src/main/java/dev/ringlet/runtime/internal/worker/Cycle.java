package dev.ringlet.runtime.internal.worker;

import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** What the triggers of one thread share from pass to pass. Its clock counts from the start of the mission. */
final class Cycle implements NanoClock {
    /** The time of something that is not going to happen. */
    static final long NEVER = Long.MAX_VALUE;

    static final int NOBODY = -1;

    /** A recent reading of the clock. Being stale, it can make a release late but never early. */
    long now;

    boolean draining;

    /** Set when a trigger is held back for want of room. */
    boolean starved;

    final Rings rings = new Rings();

    private final AtomicInteger running = new AtomicInteger(NOBODY);
    private volatile boolean challenged;
    private boolean started;
    private long missionStart;

    /** Null for a real thread. */
    final Stepper.@Nullable Director director;

    Cycle(Stepper.@Nullable Director director) {
        this.director = director;
    }

    void start(long missionStart) {
        this.missionStart = missionStart;
        started = true;
        now = nanoTime();
    }

    @Override
    public long nanoTime() {
        if (started) {
            return System.nanoTime() - missionStart;
        }
        return director == null ? 0 : director.nanoTime();
    }

    /** Notes the number of the trigger that runs, or {@link #NOBODY}. */
    void enter(int trigger) {
        running.setOpaque(trigger);
    }

    int running() {
        return running.getOpaque();
    }

    void showProgress() {
        if (challenged) {
            challenged = false;
        }
    }

    /** Asks for a sign of progress, and tells whether the last request is still unanswered. */
    boolean challenge() {
        boolean unanswered = challenged;
        challenged = true;
        return unanswered;
    }
}
