package dev.ringlet.runtime.worker;

import dev.ringlet.transport.EventHandler;
import dev.ringlet.transport.internal.StateInput;
import dev.ringlet.transport.internal.Watch;
import java.util.List;

/** A handler that is released by a new value of a state channel. */
final class StateTrigger<V> extends Trigger {
    private final StateInput<V> input;
    private final EventHandler<V> handler;

    StateTrigger(Cell cell, String port, StateInput<V> input, EventHandler<V> handler) {
        super(cell, "handler for port " + port, List.of(new Watch()));
        this.input = input;
        this.handler = handler;
        input.askToBeWoken();
    }

    @Override
    int fire(int limit) {
        V value = mayRun() ? input.takeNew() : null;
        if (value == null) {
            return 0;
        }
        handler.handle(value);
        return 1;
    }

    @Override
    void aim() {
        input.rest(watches[0]);
    }
}
