package dev.ringlet.transport.internal;

import org.agrona.concurrent.AtomicBuffer;
import org.jspecify.annotations.Nullable;

/** What every lane's writer does: track room, stage or publish, wake the reader, and take over from the dead. */
abstract class LaneWriter implements Sink, Cursor {
    /** The most drops that one message can report. */
    static final int MAX_GAP = Integer.MAX_VALUE - 1;

    final AtomicBuffer buffer;
    final boolean staged;
    long position;

    private final Lane lane;
    private final @Nullable Doorbell reader;
    private final long reach;
    private long published;
    private long limit;

    /** The position may get {@code reach} ahead of the head. */
    LaneWriter(Lane lane, Link link, long reach) {
        this.lane = lane;
        this.buffer = lane.buffer;
        this.staged = link.staged();
        this.reader = link.peer();
        this.reach = reach;
    }

    /** How far so many more messages could take the position. */
    long endOf(int messages) {
        return position + messages;
    }

    /** Opens the next message, for which there is room, and returns its address. */
    abstract long open();

    /** Closes that message and moves on. Unless staged, this publishes it. */
    abstract void append(int length, int gap);

    /** Publishes staged messages. */
    abstract void reveal(long from, long to);

    /** Publishes up to {@code committed}, clears away what lies beyond, and returns the end of what is published. */
    abstract long repair(long committed);

    @Override
    public boolean hasRoom(int messages) {
        long end = endOf(messages);
        return end <= limit || refreshLimit(end);
    }

    private boolean refreshLimit(long end) {
        long head = lane.headAcquire();
        if (head > position) {
            throw lane.corrupt("the reader's position", head);
        }
        limit = head + reach;
        return end <= limit;
    }

    /** Whether the reader has a message in hand, and so is about to make room. */
    final boolean readerIsBusy() {
        return buffer.getLongOpaque(Lane.BEGUN_OFFSET) > lane.headAcquire();
    }

    @Override
    public final long claim() {
        if (!hasRoom(1)) {
            return FULL;
        }
        long address = open();
        buffer.putLongOpaque(Lane.CLAIMED_OFFSET, position + 1);
        return address;
    }

    @Override
    public final void commit(int length) {
        commit(length, 0);
    }

    final void commit(int length, int gap) {
        append(length, gap);
        if (!staged) {
            wakeReader();
        }
    }

    @Override
    public void abort() {
        buffer.putLongOpaque(Lane.CLAIMED_OFFSET, 0);
    }

    @Override
    public final long position() {
        return position;
    }

    @Override
    public final void publish() {
        if (staged && published != position) {
            reveal(published, position);
            published = position;
            wakeReader();
        }
    }

    @Override
    public final void resume(long committed) {
        position = published = repair(committed);
        buffer.putLongOpaque(Lane.CLAIMED_OFFSET, 0);
        wakeReader();
    }

    final long published() {
        return published;
    }

    void wakeReader() {
        if (reader != null) {
            reader.ring();
        }
    }
}
