package dev.ringlet.runtime.worker;

import dev.ringlet.actor.Release;
import dev.ringlet.runtime.Control.Counter;
import dev.ringlet.transport.Output;
import dev.ringlet.transport.internal.Inbox;
import dev.ringlet.transport.internal.Memo;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A handler and the conditions for running it. Subclasses say what releases it. */
abstract class Trigger implements Release {
    final Cell cell;
    final Cycle cycle;

    private final String description;
    private final Memo paused;
    private final Memo notBefore;
    private Output[] outputs = {};
    private int[] rooms = {};
    private int priority;
    private long deadline = Cycle.NEVER;
    private long spacing;
    private boolean clocked;
    private boolean tooSoon;
    private long pulse;

    Trigger(Cell cell, String description) {
        this.cell = cell;
        this.cycle = cell.cycle;
        this.description = description;
        paused = cell.memo(0);
        notBefore = cell.memo(0);
    }

    /** Runs the handler once, if it has been released. */
    abstract boolean fire();

    /** When the clock will release it. */
    long due() {
        return Cycle.NEVER;
    }

    boolean usesClock() {
        return clocked;
    }

    /** Follows a batch, for an actor that does not commit. */
    void publish() {}

    /** Moves past whatever the handler failed on. */
    void abandon() {}

    @Nullable
    Inbox<?> inbox() {
        return null;
    }

    /** Runs the handler up to {@code limit} times, as one step; false if it was not ready. */
    boolean run(int limit) {
        int runs = 0;
        while (runs < limit && mayRun() && (clocked ? fireByTheClock() : fire())) {
            runs++;
        }
        if (runs == 0) {
            return false;
        }
        cell.endStep(this, runs);
        return true;
    }

    private boolean mayRun() {
        pulse += Cycle.BEAT;
        cycle.pulse(pulse);
        return paused.value == 0 && hasRoom();
    }

    private boolean hasRoom() {
        for (int i = 0; i < outputs.length; i++) {
            if (!outputs[i].hasRoom(rooms[i])) {
                cycle.starved = true;
                return false;
            }
        }
        return true;
    }

    private boolean fireByTheClock() {
        long start = cycle.nanoTime();
        cycle.now = start;
        long released = Math.min(start, due());
        long earlier = notBefore.value;
        tooSoon = start < earlier;
        if (tooSoon) {
            return false;
        }
        notBefore.value = start + spacing; // Before the handler, which may throw.
        if (!fire()) {
            notBefore.value = earlier;
            return false;
        }
        if (cycle.nanoTime() - released > deadline) {
            cell.count(Counter.DEADLINE_MISSES, 1);
        }
        return true;
    }

    /** When the clock alone could next make it run. */
    final long nextDue() {
        if (paused.value != 0 || !hasRoom()) {
            return Cycle.NEVER;
        }
        return tooSoon ? notBefore.value : due();
    }

    final void number(int number) {
        pulse = number;
    }

    final int priority() {
        return priority;
    }

    @Override
    public final Release needs(Output output, int messages) {
        cell.requireSetup();
        outputs = Arrays.copyOf(outputs, outputs.length + 1);
        rooms = Arrays.copyOf(rooms, outputs.length);
        outputs[outputs.length - 1] = output;
        rooms[outputs.length - 1] = messages;
        return this;
    }

    @Override
    public final Release priority(int priority) {
        cell.requireSetup();
        this.priority = priority;
        return this;
    }

    @Override
    public final Release deadline(Duration deadline) {
        cell.requireSetup();
        this.deadline = deadline.toNanos();
        clocked = true;
        return this;
    }

    @Override
    public final Release spacing(Duration spacing) {
        cell.requireSetup();
        this.spacing = spacing.toNanos();
        clocked = true;
        return this;
    }

    @Override
    public final void pause() {
        paused.value = 1;
    }

    @Override
    public void resume() {
        paused.value = cell.isHalted() ? 1 : 0;
    }

    final boolean isPaused() {
        return paused.value != 0;
    }

    @Override
    public final String toString() {
        return "the " + description + " of actor " + cell.seat.name();
    }
}
