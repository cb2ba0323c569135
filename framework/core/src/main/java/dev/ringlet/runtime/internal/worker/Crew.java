package dev.ringlet.runtime.internal.worker;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The actors of one thread of the plan, and the schedule of their handlers. */
final class Crew {
    final Cycle cycle;
    final List<Seat> seats = new ArrayList<>();

    private final Site site;
    private final int thread;
    private volatile Schedule schedule;

    Crew(Site site, int thread, Cycle cycle) {
        this.site = site;
        this.thread = thread;
        this.cycle = cycle;
        schedule = new Schedule(cycle, List.of(), null);
    }

    /** Makes and opens every actor; false if that failed the run. */
    boolean setUp(boolean blame) {
        Log log = new Log(site, thread, cycle);
        for (int actor = 0; actor < site.plan.actors().size(); actor++) {
            if (site.plan.actors().get(actor).thread() == thread) {
                Seat seat = new Seat(site, this, log, actor);
                seats.add(seat);
                if (!seat.fill(blame)) {
                    return false;
                }
            }
        }
        reschedule();
        return true;
    }

    void reschedule() {
        schedule = new Schedule(cycle, seats, site.control.naps(thread));
        site.control.wakeAll();
    }

    Schedule schedule() {
        return schedule;
    }

    @Nullable
    Trigger running() {
        return schedule.running();
    }

    /** Applies its actor's policy to the handler that threw. */
    void recover(Throwable failure) {
        Trigger trigger = running();
        if (trigger == null) {
            throw new IllegalStateException(failure);
        }
        cycle.enter(Cycle.NOBODY);
        site.control.ready(thread, false); // A new instance is in set-up, and has that phase's time limit.
        if (trigger.cell.seat.recover(trigger, failure)) {
            reschedule();
        }
        site.control.ready(thread, true);
    }

    void cleanUp() {
        for (int i = seats.size() - 1; i >= 0; i--) {
            seats.get(i).vacate();
        }
    }
}
