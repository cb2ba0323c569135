package dev.ringlet.journal.internal.replay;

import dev.ringlet.journal.internal.format.Entry;
import dev.ringlet.journal.internal.format.Kind;
import dev.ringlet.transport.Caller;
import dev.ringlet.transport.ChannelException;
import dev.ringlet.transport.StateWriter;
import org.jspecify.annotations.Nullable;

/** Stands for any kind of output. It is full when the recorded one was, and its messages are compared, not sent. */
final class ScriptedOutput<W> implements Caller<W>, StateWriter<W> {
    private final Script script;
    private final Slot<?, W> slot;
    private final int port;
    private final int priority;
    private long lastCall;

    ScriptedOutput(Script script, Slot<?, W> slot, int port, int priority) {
        this.script = script;
        this.slot = slot;
        this.port = port;
        this.priority = priority;
    }

    @Override
    public boolean hasRoom(int messages) {
        return script.answer(Kind.ROOM, port, 1) != 0;
    }

    @Override
    public W claim() {
        if (slot.window.isOpen()) {
            throw new IllegalStateException("the port still has a claim open");
        }
        Entry full = script.upcoming(Kind.FULL, port);
        if (full != null && full.value() == priority) {
            script.did(Kind.FULL, port, priority);
            throw new ChannelException("the port was full");
        }
        return slot.blank();
    }

    @Override
    public @Nullable W tryClaim() {
        return hasRoom(1) ? claim() : null;
    }

    @Override
    public void commit() {
        if (slot.window.length() < slot.type.minSize()) {
            throw new IllegalStateException("the port has no claim to commit");
        }
        lastCall++;
        script.did(Kind.SEND, port, priority, slot.window);
        slot.window.shut();
    }

    @Override
    public void abort() {
        slot.window.shut();
    }

    @Override
    public long lastCall() {
        lastCall = script.answer(Kind.LAST_CALL, port, lastCall);
        return lastCall;
    }
}
