package dev.ringlet.runtime.internal.worker;

import dev.ringlet.runtime.internal.Control.Counter;
import dev.ringlet.runtime.internal.Naps;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes a crowded thread's idle actors off its roster, and puts each back when it is knocked for or falls due. */
final class Dormitory {
    /** An actor naps once it has been idle for about this many looks, or some hundreds of microseconds. */
    private static final int PATIENCE = 1024;

    private final Naps naps;
    private final Roster roster;
    private final Cycle cycle;

    // By seat. One whose actor has gone has no cell.
    private final @Nullable Cell[] cells;
    private final long[] handled;
    private final long[] alarms;

    /** The seats whose actors are on the roster. */
    private final int[] awake;

    private int awakeCount;
    private long firstAlarm = Cycle.NEVER;
    private long nextReview = PATIENCE;

    Dormitory(Naps naps, Roster roster, Cycle cycle, List<Seat> seats) {
        this.naps = naps;
        this.roster = roster;
        this.cycle = cycle;
        cells = new Cell[seats.size()];
        handled = new long[cells.length];
        alarms = new long[cells.length];
        awake = new int[cells.length];
        for (int seat = 0; seat < cells.length; seat++) {
            Cell cell = seats.get(seat).cell();
            cells[seat] = cell;
            alarms[seat] = Cycle.NEVER;
            naps.markAwake(seat);
            if (cell != null) {
                cell.napping = false;
                awake[awakeCount++] = seat;
            }
        }
    }

    /** Comes before every pass. */
    void tend() {
        if (naps.areDisturbed()) {
            answer();
        }
        if (cycle.now >= firstAlarm) {
            wakeThoseDueBy(cycle.now);
        }
        if (roster.looks >= nextReview) {
            review();
        }
    }

    /** When a napping actor may next fall due. */
    long firstAlarm() {
        return firstAlarm;
    }

    private void answer() {
        if (naps.takeRousing()) {
            wakeThoseDueBy(Cycle.NEVER);
        }
        if (naps.takeKnocks()) {
            for (int seat = naps.nextKnocked(0); seat != Naps.NONE; seat = naps.nextKnocked(seat + 1)) {
                wake(seat);
            }
        }
    }

    private void wakeThoseDueBy(long time) {
        firstAlarm = Cycle.NEVER;
        for (int seat = 0; seat < alarms.length; seat++) {
            if (alarms[seat] <= time) {
                wake(seat);
            }
            firstAlarm = Math.min(firstAlarm, alarms[seat]);
        }
    }

    private void wake(int seat) {
        naps.markAwake(seat);
        Cell cell = cells[seat];
        if (cell != null && cell.napping) {
            cell.napping = false;
            alarms[seat] = Cycle.NEVER;
            awake[awakeCount++] = seat;
            for (int i = 0; i < cell.triggers.size(); i++) {
                roster.add(cell.triggers.get(i));
            }
        }
    }

    private void review() {
        int kept = 0;
        for (int i = 0; i < awakeCount; i++) {
            if (!tryNap(awake[i])) {
                awake[kept++] = awake[i];
            }
        }
        if (kept < awakeCount) {
            roster.dropNappers();
        }
        awakeCount = kept;
        nextReview = roster.looks + PATIENCE + 4L * kept; // So that reviews stay a small share of the polling.
    }

    private boolean tryNap(int seat) {
        Cell cell = Objects.requireNonNull(cells[seat]);
        long before = handled[seat];
        handled[seat] = cell.seat.site.control.count(cell.seat.index, Counter.HANDLED);
        if (handled[seat] != before || alarmOf(cell) <= cycle.now) {
            return false;
        }
        naps.markNapping(seat);
        long alarm = alarmOf(cell);
        if (alarm <= cycle.now) {
            naps.markAwake(seat);
            return false;
        }
        cell.napping = true;
        alarms[seat] = alarm;
        firstAlarm = Math.min(firstAlarm, alarm);
        return true;
    }

    private static long alarmOf(Cell cell) {
        long alarm = Cycle.NEVER;
        for (int i = 0; i < cell.triggers.size(); i++) {
            alarm = Math.min(alarm, cell.triggers.get(i).alarm());
        }
        return alarm;
    }
}
