package dev.ringlet.deploy.internal.analysis;

import dev.ringlet.deploy.internal.analysis.Budget.Region;
import dev.ringlet.deploy.internal.analysis.Declaration.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A handler on its thread, and the bounds that have been found for it so far. */
final class Task {
    /** How often a thread's highest priority may run one handler in a row. */
    static final int BATCH = 64;

    /** As {@link Budget.Hold}. */
    record Section(Lock lock, long hold, int times, long at) {}

    /** One call, from its start to its end, if its thread is never preempted. It may wait for a lock so many times. */
    record Call(List<Delay> parts, long time, long waits) {}

    /** From a release to the end of its call. Its backlog, if it can have one, clears within {@code busy}. */
    record Response(List<Delay> delays, long time, long busy) {}

    final String name;
    final Runner thread;
    final Kind kind;
    final List<Section> sections = new ArrayList<>();
    final List<Region> regions = new ArrayList<>();
    final List<Lane> inputs = new ArrayList<>();

    /** The messages that it waits to have room for, by lane. */
    final Map<Lane, Integer> needs = new TreeMap<>(Lane.ORDER);

    int priority;
    long period;
    long spacing;
    long deadline = Picos.FOREVER;
    long overhead;
    long blocking;
    boolean measured;
    Outcome<Long> cost = Outcome.of(0L);

    /** Whether a deadline or spacing in its code keeps it to one call a turn. */
    boolean clocked;

    /** Whether its events are handled in the order in which they came. */
    boolean ordered = true;

    /** A limit on its releases that the file states. */
    @Nullable
    Arrivals stated;

    /** Why its input has no limit, beyond what its lanes say. */
    @Nullable
    NoBound erratic;

    /** Why its calls have no bound, whatever it costs. */
    @Nullable
    NoBound doubt;

    Outcome<Arrivals> releases = Outcome.of(Arrivals.NEVER);
    Outcome<Call> call = Outcome.of(new Call(List.of(), 0, 0));
    Outcome<Response> response = Outcome.of(new Response(List.of(), 0, 0));

    Task(String name, Runner thread, Kind kind) {
        this.name = name;
        this.thread = thread;
        this.kind = kind;
    }

    boolean canBatch() {
        return kind.canBatch() && !clocked;
    }

    /** Whether releases can pile up. Others merge, are skipped, or count only once the spacing has passed. */
    boolean canBackUp() {
        return (kind.hasQueue() || kind == Kind.REPLY || kind == Kind.PEER) && spacing == 0;
    }

    /** A limit on its calls that are under way in some window, and so on whatever they do there. */
    Arrivals activity() {
        Arrivals released = releases.get();
        Outcome<Long> lateness = Outcome.attempt(() -> response.get().time());
        if (kind == Kind.START) {
            return released;
        }
        if (spacing > 0 || kind == Kind.PERIODIC) {
            // However late it is, one call is running and one is waiting.
            return released.delayed(
                    Outcome.least(lateness, Outcome.of(Picos.times(2, spacing > 0 ? spacing : period))));
        }
        return released.delayed(lateness.get());
    }

    boolean hasDeadline() {
        return deadline < Picos.FOREVER;
    }

    boolean canMiss() {
        return hasDeadline() && (!response.isKnown() || response.get().time() > deadline);
    }

    @Override
    public String toString() {
        return name;
    }
}
