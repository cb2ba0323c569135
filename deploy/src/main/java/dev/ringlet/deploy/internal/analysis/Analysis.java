package dev.ringlet.deploy.internal.analysis;

import dev.ringlet.deploy.internal.analysis.Budget.Region;
import dev.ringlet.deploy.internal.analysis.Declaration.Kind;
import dev.ringlet.deploy.internal.analysis.Delay.Cause;
import dev.ringlet.deploy.internal.analysis.Task.Call;
import dev.ringlet.deploy.internal.analysis.Task.Response;
import dev.ringlet.deploy.internal.analysis.Task.Section;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Finds every task's bounds. They rest on each other, since a late sender bunches its events and a late holder keeps a
 * lock, so all start from nothing and are raised in rounds until none moves.
 */
final class Analysis {
    /** The rounds to allow beyond one for each task, which a pipeline may need. */
    private static final int SPARE_ROUNDS = 200;

    private final List<Task> tasks;
    private final Effort effort;
    private final Cpus cpus;
    private final Locks locks;
    private final Retries retries;
    private final Queues queues;
    private boolean moved;

    private Analysis(List<Task> tasks, long steps) {
        this.tasks = tasks;
        effort = new Effort(steps);
        cpus = new Cpus(tasks);
        locks = new Locks(tasks, cpus, effort);
        retries = new Retries(tasks, cpus, effort);
        queues = new Queues(effort);
    }

    /** Leaves the bounds in the tasks, within about so many {@code steps}. */
    static Analysis of(List<Task> tasks, long steps) {
        Analysis analysis = new Analysis(tasks, steps);
        analysis.breakLoops();
        analysis.settle();
        return analysis;
    }

    Outcome<Long> backlog(Lane lane) {
        effort.beginBound();
        return Outcome.attempt(() -> queues.backlog(lane));
    }

    /** A rate cannot follow from itself. */
    private void breakLoops() {
        Set<Task> derived = new HashSet<>(tasks);
        derived.removeIf(task -> task.stated != null || task.spacing > 0);
        int before;
        do {
            before = derived.size();
            for (Task task : tasks) {
                if (derived.contains(task) && !hearsFrom(task, derived)) {
                    derived.remove(task);
                }
            }
        } while (derived.size() < before);
        for (Task task : derived) {
            task.erratic = new NoBound(
                    "the events of " + task + " come out of a loop",
                    "give a handler in the loop an 'interval' or a spacing");
        }
    }

    private static boolean hearsFrom(Task task, Set<Task> senders) {
        return task.inputs.stream()
                .flatMap(lane -> lane.sources.stream())
                .anyMatch(source -> source.messages() > 0 && senders.contains(source.task()));
    }

    private void settle() {
        for (int round = 0; round == 0 || moved; round++) {
            boolean overdue = round > tasks.size() + SPARE_ROUNDS;
            moved = false;
            locks.refresh();
            for (Task task : tasks) {
                task.releases = raise(task, task.releases, () -> queues.releases(task), overdue);
                task.call = raise(task, task.call, () -> call(task), overdue);
            }
            for (Task task : tasks) {
                task.response = raise(task, task.response, () -> response(task), overdue);
            }
            if (effort.isSpent()) {
                // What has been found so far is too low.
                NoBound why = new NoBound(
                        "the deployment is too large to analyse",
                        "use fewer handlers on a thread, or state 'interval' where rates follow from long chains");
                tasks.forEach(task -> task.response = Outcome.none(why));
                tasks.forEach(task -> task.call = Outcome.none(why));
                return;
            }
        }
    }

    private <T> Outcome<T> raise(Task task, Outcome<T> before, Supplier<T> bound, boolean overdue) {
        if (!before.isKnown() || effort.isSpent()) {
            return before;
        }
        effort.beginBound();
        effort.charge(100);
        Outcome<T> after = Outcome.attempt(bound);
        if (after.equals(before)) {
            return before;
        }
        moved = true;
        return overdue && after.isKnown()
                ? Outcome.none(new NoBound(
                        "the delays of " + task + " and of others feed each other without end",
                        "lower costs or rates, or move some of them to another CPU"))
                : after;
    }

    private Call call(Task task) {
        List<Delay> parts = new ArrayList<>();
        parts.add(new Delay(Cause.COST, "", task.cost.get()));
        if (task.doubt != null) {
            throw task.doubt;
        }
        parts.add(new Delay(Cause.OVERHEAD, "", task.overhead));
        parts.add(new Delay(Cause.BLOCKING, "", task.blocking));
        long waits = 0;
        for (Section section : task.sections) {
            long wait = locks.wait(task.thread, section.lock());
            parts.add(new Delay(Cause.LOCK, section.lock().name(), Picos.times(section.times(), wait)));
            waits += locks.canWait(task.thread, section.lock()) ? section.times() : 0;
        }
        for (Region region : task.regions) {
            parts.add(new Delay(Cause.TRANSACTION, region.memory(), Picos.times(region.times(), region.time())));
        }
        for (String memory : Retries.memoriesOf(task)) {
            parts.add(new Delay(Cause.RETRY, memory, retries.lost(task, memory)));
        }
        return new Call(parts, Delay.sum(parts), waits);
    }

    private Response response(Task task) {
        BusyWindow window = new BusyWindow(task, cpus, locks, effort);
        if (task.spacing > 0 && (task.kind == Kind.PERIODIC || task.kind == Kind.TIMER)) {
            throw new NoBound(task + " has a spacing, which can hold it back after it is due", "remove the spacing");
        }
        long slip = queues.slip(queues.requireRoom(task));
        Response found = window.response();
        List<Delay> delays = new ArrayList<>(found.delays());
        delays.add(new Delay(Cause.SLIP, "", slip));
        return new Response(merged(delays), found.time() + slip, found.busy() + slip);
    }

    private static List<Delay> merged(List<Delay> delays) {
        Map<Delay, Long> sums = new LinkedHashMap<>();
        delays.forEach(delay -> sums.merge(new Delay(delay.cause(), delay.by(), 0), delay.time(), Picos::plus));
        sums.values().removeIf(time -> time == 0);
        return sums.entrySet().stream()
                .map(sum -> new Delay(sum.getKey().cause(), sum.getKey().by(), sum.getValue()))
                .toList();
    }
}
