package dev.ringlet.transport;

/** Sends requests as events are sent. Each one ends, in order, in one call to the {@link ReplyHandler}. */
public interface Caller<W> extends EventWriter<W> {
    /** The number of the request last committed. The first is 1. */
    long lastCall();
}
