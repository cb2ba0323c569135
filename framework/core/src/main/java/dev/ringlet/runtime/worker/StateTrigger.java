package dev.ringlet.runtime.worker;

import dev.ringlet.transport.EventHandler;
import dev.ringlet.transport.internal.StateInput;

/** A handler that is released by a new value of a state channel. */
final class StateTrigger<V> extends Trigger {
    private final StateInput<V> input;
    private final EventHandler<V> handler;

    StateTrigger(Cell cell, String port, StateInput<V> input, EventHandler<V> handler) {
        super(cell, "handler for port " + port);
        this.input = input;
        this.handler = handler;
        input.askToBeWoken();
    }

    @Override
    boolean fire() {
        V value = input.takeNew();
        if (value == null) {
            return false;
        }
        handler.handle(value);
        return true;
    }
}
