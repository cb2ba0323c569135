package dev.ringlet.atomics.internal;

import org.jspecify.annotations.Nullable;

/** Tells what is built on locks that a thread's have been taken from it, because its handler threw. */
public final class Abandonment {
    private static final ThreadLocal<@Nullable Runnable> LISTENER = new ThreadLocal<>();

    private Abandonment() {}

    /** Sets the calling thread's one listener, which runs on that thread. */
    public static void listen(Runnable listener) {
        LISTENER.set(listener);
    }

    static void announce() {
        Runnable listener = LISTENER.get();
        if (listener != null) {
            listener.run();
        }
    }
}
