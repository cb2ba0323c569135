package dev.ringlet.journal.internal.tape;

import dev.ringlet.journal.internal.format.Kind;
import dev.ringlet.transport.Caller;
import dev.ringlet.transport.ChannelException;
import dev.ringlet.transport.EventWriter;
import dev.ringlet.transport.StateWriter;
import org.jspecify.annotations.Nullable;

/** Stands for any kind of output. A message is on the tape before anyone can receive it. */
final class TapedOutput<W> implements Caller<W>, StateWriter<W> {
    final EventWriter<W> real;

    private final Spy<?, W> spy;
    private final Pen pen;
    private final int port;
    private final int priority;

    TapedOutput(EventWriter<W> real, Spy<?, W> spy, Pen pen, int port, int priority) {
        this.real = real;
        this.spy = spy;
        this.pen = pen;
        this.port = port;
        this.priority = priority;
    }

    @Override
    public boolean hasRoom(int messages) {
        return pen.answer(Kind.ROOM, port, real.hasRoom(messages));
    }

    @Override
    public W claim() {
        try {
            return real.claim();
        } catch (ChannelException full) {
            pen.write(Kind.FULL, port, priority);
            throw full;
        }
    }

    @Override
    public @Nullable W tryClaim() {
        return hasRoom(1) ? claim() : null;
    }

    @Override
    public void commit() {
        if (spy.window().length() >= spy.type.minSize()) {
            pen.write(Kind.SEND, 0, port, priority, spy.window());
        }
        real.commit();
    }

    @Override
    public void abort() {
        real.abort();
    }

    @Override
    public long lastCall() {
        return pen.answer(Kind.LAST_CALL, port, ((Caller<W>) real).lastCall());
    }
}
