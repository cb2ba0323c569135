package dev.ringlet.transport.internal;

/** How one end of a lane reaches the other, which may have stopped looking. */
public interface Bell {
    /** Follows the publication of input. */
    void ring();

    /** Follows the release of room. */
    void ringForRoom();
}
