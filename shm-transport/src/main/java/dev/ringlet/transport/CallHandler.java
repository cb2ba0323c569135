package dev.ringlet.transport;

/** Answers a request. The reply is sent when the handler returns. */
@FunctionalInterface
public interface CallHandler<V, W> {
    void answer(V request, W reply);
}
