package dev.ringlet.runtime;

import dev.ringlet.runtime.plan.Durations;
import dev.ringlet.runtime.plan.Plan.Restarts;
import java.util.ArrayDeque;
import java.util.Deque;

/** Counts the restarts of one process or actor against its limit. */
public final class RestartBudget {
    private final Restarts policy;
    private final Deque<Long> recent = new ArrayDeque<>();

    public RestartBudget(Restarts policy) {
        this.policy = policy;
    }

    /** Takes one restart, if the limit allows. */
    public boolean trySpend(long now) {
        while (!recent.isEmpty() && now - recent.getFirst() >= policy.within().toNanos()) {
            recent.removeFirst();
        }
        return recent.size() < policy.limit() && recent.add(now);
    }

    public String whySpent() {
        return policy.limit() == 0
                ? "its restart limit is 0"
                : "it has had its " + policy.limit() + " restarts within " + Durations.format(policy.within())
                        + "; mend the cause, or raise the process's restart limit";
    }
}
