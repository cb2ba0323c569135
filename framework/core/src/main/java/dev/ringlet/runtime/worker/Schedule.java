package dev.ringlet.runtime.worker;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** Picks what a thread runs next: the highest priority that is ready, and within a priority each trigger in turn. */
final class Schedule {
    /** How often the highest priority may run one handler in a row. Lower ones give way after every call. */
    static final int BATCH = 64;

    /** Reading the clock takes longer than an empty pass, so only one in so many does. */
    private static final int PASSES_PER_CLOCK_READ = 8;

    private final Cycle cycle;
    private final Trigger[] numbered;
    private final Trigger[][] levels;
    private final int[] turns;
    private final boolean timed;
    private int passes;

    Schedule(Cycle cycle, List<Trigger> triggers) {
        this.cycle = cycle;
        numbered = triggers.toArray(new Trigger[0]);
        TreeMap<Integer, List<Trigger>> byPriority = new TreeMap<>();
        boolean anyTimed = false;
        for (int i = 0; i < numbered.length; i++) {
            Trigger trigger = numbered[i];
            trigger.number(i + 1);
            anyTimed |= trigger.usesClock();
            List<Trigger> level = byPriority.getOrDefault(trigger.priority(), new ArrayList<>());
            level.add(trigger);
            byPriority.put(trigger.priority(), level);
        }
        timed = anyTimed;
        levels = new Trigger[byPriority.size()][];
        turns = new int[levels.length];
        int next = levels.length;
        for (List<Trigger> level : byPriority.values()) {
            levels[--next] = level.toArray(new Trigger[0]);
        }
    }

    Trigger triggerOf(long pulse) {
        return numbered[(int) (pulse & (Cycle.BEAT - 1)) - 1];
    }

    /** Runs one trigger's batch; false if none was ready. */
    boolean runNext() {
        boolean worked = runHighest();
        if (timed && (worked || ++passes % PASSES_PER_CLOCK_READ == 0)) {
            cycle.now = cycle.nanoTime();
        }
        return worked;
    }

    private boolean runHighest() {
        for (int rank = 0; rank < levels.length; rank++) {
            Trigger[] level = levels[rank];
            int turn = turns[rank];
            for (int left = level.length; left > 0; left--) {
                Trigger trigger = level[turn];
                turn = turn + 1 == level.length ? 0 : turn + 1;
                turns[rank] = turn; // Before the run, so that a handler that keeps throwing also gives way.
                if (trigger.run(rank == 0 ? BATCH : 1)) {
                    return true;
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
