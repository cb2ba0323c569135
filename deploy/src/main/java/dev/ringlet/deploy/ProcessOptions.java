package dev.ringlet.deploy;

import dev.ringlet.deploy.internal.document.Draft;
import java.time.Duration;
import java.util.function.Consumer;

/** The options of one process, a JVM of its own. */
public final class ProcessOptions {
    /** How a process's JVM is set up. */
    public enum Profile {
        /** A heap of the JVM's usual size, with the serial collector. */
        STANDARD,
        /** A small JVM: a heap of 16 MB, no collector, and locked memory. Its handlers must not allocate. */
        EMBEDDED
    }

    final Draft draft = Deployment.draft();

    ProcessOptions() {}

    /** Names the host that runs it, which is needed when there are several. */
    public ProcessOptions host(String name) {
        draft.set("host", name);
        return this;
    }

    /** Declares a thread that is not pinned and sleeps when idle. */
    public ProcessOptions thread(String name) {
        return thread(name, thread -> {});
    }

    /** Declares a thread and sets its options. The thread {@code main} need not be declared. */
    public ProcessOptions thread(String name, Consumer<ThreadOptions> options) {
        ThreadOptions thread = new ThreadOptions();
        options.accept(thread);
        draft.put("threads", name, thread.draft);
        return this;
    }

    /** The default is {@link Profile#STANDARD}. What is given to {@link #jvm} overrides the profile. */
    public ProcessOptions profile(Profile profile) {
        draft.set("profile", profile);
        return this;
    }

    /** Adds options for the JVM, such as {@code -Xmx64m}. */
    public ProcessOptions jvm(String... options) {
        for (String option : options) {
            draft.add("jvm", option);
        }
        return this;
    }

    /** Keeps the process's memory out of swap. The default is false, but an embedded process does so if it may. */
    public ProcessOptions lockMemory(boolean lock) {
        draft.set("lock-memory", lock);
        return this;
    }

    /** Restarts the process when a handler runs for longer than this. The default is 10 seconds; zero is off. */
    public ProcessOptions watchdog(Duration limit) {
        draft.set("watchdog", limit);
        return this;
    }

    /** Allows {@code limit} restarts {@code within} a time; 0 allows none. The first is at once, the second after {@code backoff}, which then doubles. The defaults are 10, a minute and 100 ms. */
    public ProcessOptions restart(int limit, Duration within, Duration backoff) {
        Draft restart = Deployment.draft();
        restart.set("limit", limit);
        restart.set("within", within);
        restart.set("backoff", backoff);
        draft.set("restart", restart);
        return this;
    }
}
