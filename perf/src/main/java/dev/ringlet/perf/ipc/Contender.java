package dev.ringlet.perf.ipc;

import dev.ringlet.perf.measure.Slice;

/** One side of a peer. Its slices run in a plain loop, with nothing of Ringlet's in the way. */
public interface Contender {
    /** Runs a slice of round trips, or of streaming. */
    void lead(Slice slice, long nanos, boolean streaming);

    /** Serves the other side's slice. */
    void follow();

    void close();
}
