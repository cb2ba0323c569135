package dev.ringlet.perf.ipc;

import java.util.List;

/** Shares out a quick run's time among its matches, and learns on the way what starting one costs on this host. */
final class Budget {
    private static final long TOTAL_NANOS = 35_000_000_000L;
    private static final long FIRST_GUESS_NANOS = 1_000_000_000;

    private int matchesLeft;
    private int weightLeft;
    private int played;
    private long measuring;
    private long spent;

    Budget(List<Match> matches) {
        matchesLeft = matches.size();
        weightLeft = matches.stream().mapToInt(match -> match.venue().weight).sum();
    }

    /** How long the next match may take for its warm-up and its rounds. */
    long share(Match match) {
        long overhead = (spent - measuring + FIRST_GUESS_NANOS) / (played + 1);
        return Math.max(0, TOTAL_NANOS - spent - matchesLeft * overhead) * match.venue().weight / weightLeft;
    }

    void charge(Match match, long plannedNanos, long takenNanos) {
        matchesLeft--;
        weightLeft -= match.venue().weight;
        played++;
        measuring += plannedNanos;
        spent += takenNanos;
    }
}
