package dev.ringlet.runtime.internal.worker;

import dev.ringlet.actor.Context;
import dev.ringlet.runtime.internal.RunFiles;

/** For those of Ringlet's own actors that work on the run itself, beneath ports and handlers. */
public final class Backstage {
    private Backstage() {}

    public static RunFiles files(Context context) {
        return ((Cell) context).seat.site.files;
    }

    /** The actor's number in the plan. */
    public static int actor(Context context) {
        return ((Cell) context).seat.index;
    }
}
