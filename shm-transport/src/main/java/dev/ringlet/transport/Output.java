package dev.ringlet.transport;

/** A port that can be full. */
public interface Output {
    /** Whether the next {@code messages} claims are sure to succeed. */
    boolean hasRoom(int messages);
}
