package dev.ringlet.runtime.worker;

import dev.ringlet.transport.internal.Watch;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Picks what a thread runs next: the highest priority that is ready, and within a priority each trigger in turn. */
final class Schedule {
    /** How often the highest priority may run one handler in a row. Lower ones give way after every call. */
    static final int BATCH = 64;

    /** How many loads a thread spends on its watches alone, before it looks at the clock and the run again. */
    private static final int LINGER = 32;

    private final Cycle cycle;
    private final Trigger[] numbered;
    private final Trigger[][] levels;
    private final int[] turns;
    private final int batchesPerClockRead;
    private final Watch[] watches;
    private final Trigger[] watchers;
    private final int urgentWatches;
    private final int lingerRounds;
    private int batches;

    Schedule(Cycle cycle, List<Trigger> triggers) {
        this.cycle = cycle;
        numbered = triggers.toArray(new Trigger[0]);
        TreeMap<Integer, List<Trigger>> byPriority = new TreeMap<>();
        int fewest = Integer.MAX_VALUE;
        for (int i = 0; i < numbered.length; i++) {
            Trigger trigger = numbered[i];
            trigger.number(i);
            fewest = Math.min(fewest, trigger.batchesPerClockRead());
            List<Trigger> level = byPriority.getOrDefault(trigger.priority(), new ArrayList<>());
            level.add(trigger);
            byPriority.put(trigger.priority(), level);
        }
        batchesPerClockRead = fewest;
        levels = new Trigger[byPriority.size()][];
        turns = new int[levels.length];
        int next = levels.length;
        for (List<Trigger> level : byPriority.values()) {
            levels[--next] = level.toArray(new Trigger[0]);
        }
        List<Watch> allWatches = new ArrayList<>();
        List<Trigger> owners = new ArrayList<>();
        for (Trigger[] level : levels) {
            for (Trigger trigger : level) {
                for (Watch watch : trigger.watches) {
                    allWatches.add(watch);
                    owners.add(trigger);
                }
            }
        }
        int urgent = 0;
        while (urgent < owners.size() && owners.get(urgent).priority() == byPriority.lastKey()) {
            urgent++;
        }
        urgentWatches = urgent;
        watches = allWatches.toArray(new Watch[0]);
        watchers = owners.toArray(new Trigger[0]);
        lingerRounds = Math.max(1, LINGER / Math.max(2, watches.length));
    }

    /** The trigger that is running, or that threw. */
    @Nullable
    Trigger running() {
        int number = cycle.running();
        return number == Cycle.NOBODY ? null : numbered[number];
    }

    /** Runs one trigger's batch; false if none was ready. */
    boolean runNext() {
        boolean worked = runHighest() || linger();
        if (batchesPerClockRead != Integer.MAX_VALUE && (!worked || ++batches >= batchesPerClockRead)) {
            batches = 0;
            cycle.now = cycle.nanoTime();
        }
        return worked;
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

    /** The same, without lingering. */
    boolean runHighest() {
        for (int rank = 0; rank < levels.length; rank++) {
            Trigger[] level = levels[rank];
            int turn = turns[rank];
            for (int left = level.length; left > 0; left--) {
                Trigger trigger = level[turn];
                turn = turn + 1 == level.length ? 0 : turn + 1;
                if (trigger.isWorthALook()) {
                    turns[rank] = turn; // Before the run, so that a handler that keeps throwing also gives way.
                    if (trigger.run(rank == 0 ? BATCH : 1)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Nothing was ready, so whatever comes first may run first. This tight loop is where a latency is won. */
    private boolean linger() {
        Watch[] watches = this.watches;
        for (int round = lingerRounds; round > 0; round--) {
            Thread.onSpinWait();
            for (int i = 0; i < watches.length; i++) {
                if (watches[i].hasChanged()) {
                    return watchers[i].run(i < urgentWatches ? BATCH : 1);
                }
            }
        }
        return false;
    }

    /** When the clock alone will next make a trigger ready. */
    long nextDue() {
        long next = Cycle.NEVER;
        for (Trigger trigger : numbered) {
            next = Math.min(next, trigger.nextDue());
        }
        return next;
    }
}
