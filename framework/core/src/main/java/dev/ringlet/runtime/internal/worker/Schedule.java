package dev.ringlet.runtime.internal.worker;

import dev.ringlet.runtime.internal.Naps;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks what a thread runs next, and keeps its reading of the clock as fresh as its triggers need. */
final class Schedule {
    private final Cycle cycle;
    private final Trigger[] numbered;
    private final Roster roster;
    private final @Nullable Naps naps;
    private final @Nullable Dormitory dormitory;
    private final int batchesPerClockRead;
    private int batches;

    /** The {@code naps} are null unless the thread is crowded. */
    Schedule(Cycle cycle, List<Seat> seats, @Nullable Naps naps) {
        this.cycle = cycle;
        this.naps = naps;
        List<Trigger> triggers = new ArrayList<>();
        for (Seat seat : seats) {
            triggers.addAll(seat.triggers());
        }
        numbered = triggers.toArray(new Trigger[0]);
        int fewest = Integer.MAX_VALUE;
        for (int i = 0; i < numbered.length; i++) {
            numbered[i].number(i);
            fewest = Math.min(fewest, numbered[i].batchesPerClockRead());
        }
        batchesPerClockRead = fewest;
        roster = new Roster(cycle, numbered);
        dormitory = naps == null ? null : new Dormitory(naps, roster, cycle, seats);
    }

    /** The trigger that is running, or that threw. */
    @Nullable
    Trigger running() {
        int number = cycle.running();
        return number == Cycle.NOBODY ? null : numbered[number];
    }

    /** Runs one trigger's batch; false if none was ready. */
    boolean runNext() {
        if (dormitory != null) {
            dormitory.tend();
        }
        boolean worked = roster.runHighest() || roster.linger(naps);
        if (batchesPerClockRead != Integer.MAX_VALUE && (!worked || ++batches >= batchesPerClockRead)) {
            batches = 0;
            cycle.now = cycle.nanoTime();
        }
        return worked;
    }

    /** The same, without lingering or naps. */
    boolean runHighest() {
        return roster.runHighest();
    }

    /** Runs one suspect once; false if none can run. */
    boolean runSuspect() {
        for (Trigger trigger : numbered) {
            if (trigger.isSuspect() && trigger.run(1)) {
                return true;
            }
        }
        return false;
    }

    /** When the clock alone will next make a trigger ready. */
    long nextDue() {
        return Math.min(roster.nextDue(), dormitory == null ? Cycle.NEVER : dormitory.firstAlarm());
    }
}
