package dev.ringlet.transport;

/** Receives a message. The view is valid until the handler returns. */
@FunctionalInterface
public interface EventHandler<V> {
    void handle(V message);
}
