package dev.ringlet.actor;

import dev.ringlet.transport.Output;
import java.time.Duration;

/** The conditions on which a handler runs. Set them in the constructor; pause and resume at any time. */
public interface Release {
    /** Holds the handler back until {@code output} has room for one message, so that its claim cannot fail. */
    default Release needs(Output output) {
        return needs(output, 1);
    }

    /** Holds the handler back until {@code output} has room for so many messages. */
    Release needs(Output output, int messages);

    /** Of the handlers that are ready on a thread, the highest priority runs first. The default is 0. */
    Release priority(int priority);

    /**
     * Counts a miss when the handler ends more than {@code deadline} after its release: the due time of a period or
     * timer, and otherwise the moment it is picked to run.
     */
    Release deadline(Duration deadline);

    /** Makes the release sporadic: at least {@code spacing} passes between two starts, and input waits meanwhile. */
    Release spacing(Duration spacing);

    /**
     * Names the handler under a deployment's {@code timing} key and in {@code ringlet analyze}. By default it is named
     * after its port, or else its kind, such as {@code every}.
     */
    default Release named(String name) {
        return this;
    }

    /** Stops calling the handler. Its input waits, so back-pressure reaches the sender. */
    void pause();

    /** Ends a {@link #pause}. */
    void resume();
}
