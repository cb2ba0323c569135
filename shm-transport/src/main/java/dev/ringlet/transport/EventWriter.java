package dev.ringlet.transport;

import org.jspecify.annotations.Nullable;

/** Sends events: claim a message, fill it in place, commit it. Fields start at zero. */
public interface EventWriter<W> extends Output {
    /**
     * Claims the next message.
     *
     * @throws ChannelException if there is no room, which a handler rules out with {@code needs}
     */
    W claim();

    /** Claims the next message, or returns null if there is no room. */
    @Nullable
    W tryClaim();

    /** Sends the claimed message. */
    void commit();

    /** Gives up the claimed message, if there is one. */
    void abort();
}
