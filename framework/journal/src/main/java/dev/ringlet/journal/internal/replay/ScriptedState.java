package dev.ringlet.journal.internal.replay;

import dev.ringlet.journal.internal.format.Entry;
import dev.ringlet.journal.internal.format.Kind;
import dev.ringlet.transport.StateReader;

/** Gives the values that the recorded reader got. */
final class ScriptedState<V> implements StateReader<V> {
    private final Script script;
    private final Slot<V, ?> slot;
    private final int port;
    private long version;
    private long age = Long.MAX_VALUE;

    ScriptedState(Script script, Slot<V, ?> slot, int port) {
        this.script = script;
        this.slot = slot;
        this.port = port;
        slot.blank();
    }

    @Override
    public V latest() {
        Entry read = script.answer(Kind.READ, port);
        if (read != null) {
            version = read.value();
            slot.load(read);
        }
        return slot.view;
    }

    @Override
    public long version() {
        return version;
    }

    @Override
    public long ageNanos() {
        age = script.answer(Kind.AGE, port, age);
        return age;
    }
}
