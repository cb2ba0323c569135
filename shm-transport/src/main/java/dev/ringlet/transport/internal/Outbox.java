package dev.ringlet.transport.internal;

import dev.ringlet.message.MessageType;
import dev.ringlet.message.internal.MovableWindow;
import dev.ringlet.transport.ChannelException;
import dev.ringlet.transport.EventWriter;
import dev.ringlet.transport.StateWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sender's end of a channel: it puts a typed flyweight on each claim. */
public class Outbox<W> implements EventWriter<W>, StateWriter<W> {
    private final String name;
    private final Sink sink;
    private final List<LaneWriter> lanes;
    private final int minSize;
    private final MovableWindow window;
    private final W writer;
    private boolean claimed;

    Outbox(String name, Sink sink, List<LaneWriter> lanes, MessageType<?, W> type) {
        this.name = name;
        this.sink = sink;
        this.lanes = lanes;
        minSize = type.minSize();
        window = new MovableWindow(type.maxSize(), sink);
        writer = type.writer(window);
    }

    @Override
    public final boolean hasRoom(int messages) {
        return sink.hasRoom(messages);
    }

    @Override
    public final W claim() {
        W message = tryClaim();
        if (message == null) {
            throw new ChannelException(name + " is full; declare that the handler needs(...) it, or use tryClaim");
        }
        return message;
    }

    @Override
    public final @Nullable W tryClaim() {
        requireNoClaim();
        long address = sink.claim();
        if (address == Sink.FULL) {
            return null;
        }
        claimed = true;
        Memory.zero(address, minSize);
        window.show(address, minSize);
        return writer;
    }

    @Override
    public void commit() {
        if (!claimed) {
            throw new IllegalStateException(name + " has no claim to commit; call claim first");
        }
        int length = window.length();
        if (length < minSize) {
            throw new IllegalStateException(name + " was resized below the " + minSize + " bytes of its type");
        }
        sink.commit(length);
        claimed = false;
        window.shut();
    }

    @Override
    public final void abort() {
        if (claimed) {
            sink.abort();
            claimed = false;
            window.shut();
        }
    }

    public final void requireNoClaim() {
        if (claimed) {
            throw new IllegalStateException(name + " still has a claim open; commit or abort it first");
        }
    }

    /** Whether every receiver that has no room is in the middle of a message, and so about to make some. */
    public final boolean fullReceiversAreBusy() {
        for (int i = 0; i < lanes.size(); i++) {
            if (!lanes.get(i).hasRoom(1) && !lanes.get(i).readerIsBusy()) {
                return false;
            }
        }
        return true;
    }
}
