package dev.ringlet.netty.internal;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import org.jspecify.annotations.Nullable;

/**
 * One peer of a {@link Switchboard}. Its frames wait in an inbox, each after its length, until their channel has room.
 * A full inbox stops the reading.
 */
abstract class Connection {
    private static final int FULL_INBOX = 16 << 10;

    /** What the actors have heard of it. */
    enum Told {
        NOTHING,
        OPENED,
        CLOSED
    }

    final Switchboard board;
    final Site site;

    long number;
    Told told = Told.NOTHING;
    boolean inLine;
    boolean unflushed;
    long stateVersion;

    private @Nullable ByteBuf inbox;
    private long lastUse = System.nanoTime();
    private boolean opened;
    private boolean ended;
    private boolean closing;
    private boolean gone;
    private boolean held;

    Connection(Switchboard board) {
        this.board = board;
        site = board.site;
    }

    /** Takes the frame over. */
    abstract void write(ByteBuf frame);

    abstract void flush();

    /** Follows a change of {@link #isHeld}. */
    abstract void regulate();

    /** Closes after what has been written, and then calls {@link #gone}. */
    abstract void hangUp();

    abstract void abort();

    /** Whether some of what was written has yet to reach the kernel. */
    abstract boolean isBehind();

    /** Lets the peer in. */
    final void open() {
        if (!opened && !ended) {
            opened = true;
            touch();
            board.hasNews(this);
        }
    }

    final void receive(ByteBuf frame) {
        if (ended) {
            return;
        }
        touch();
        int length = frame.readableBytes();
        if (site.context.stopping()) {
            hold(true);
        } else if (length > board.longestFrame) {
            complain(Malformed.tooLong(board.longestFrame));
        } else if (board.wants(frame)) {
            if (inbox == null) {
                inbox = ByteBufAllocator.DEFAULT.heapBuffer(Integer.BYTES + length);
            }
            inbox.discardSomeReadBytes().writeInt(length).writeBytes(frame);
            hold(held || inbox.readableBytes() >= FULL_INBOX);
            board.hasNews(this);
        }
    }

    final @Nullable ByteBuf inbox() {
        return inbox;
    }

    /** Follows the taking of a frame from the inbox. */
    final void taken() {
        if (inbox != null && !inbox.isReadable()) {
            discard();
            touch();
            hold(site.context.stopping());
        }
    }

    final void discard() {
        if (inbox != null) {
            inbox.release();
            inbox = null;
        }
    }

    private void hold(boolean hold) {
        if (held != hold) {
            held = hold;
            regulate();
        }
    }

    final void send(ByteBuf frame) {
        if (isOpen()) {
            touch();
            write(frame.retainedDuplicate());
            board.flushSoon(this);
        }
    }

    /** Counts malformed input. Only servers answer it, or two bridges could complain to each other for ever. */
    final void complain(String cause) {
        site.ledger.malformed(cause);
        if (!site.kind.dials()) {
            sendError(cause);
        }
    }

    final void sendError(String cause) {
        if (!closing) {
            write(ByteBufUtil.writeUtf8(ByteBufAllocator.DEFAULT, Malformed.json(cause)));
            board.flushSoon(this);
        }
    }

    /** Says that no more input will come. */
    final void end() {
        if (!ended) {
            ended = true;
            board.hasNews(this);
        }
    }

    final void close() {
        if (!closing) {
            closing = true;
            touch();
            end();
            hangUp();
        }
    }

    /** Closes at once, with whatever is unsent. */
    final void cut() {
        closing = true;
        end();
        abort();
    }

    final void gone() {
        closing = true;
        gone = true;
        ended = true;
        board.hasNews(this);
    }

    final void touch() {
        lastUse = System.nanoTime();
    }

    /** Applies the limits of time. */
    void expire(long now) {
        long quiet = now - lastUse;
        boolean patienceOver = quiet > site.limits.patience().toNanos();
        if (closing) {
            if (patienceOver && !gone) {
                cut();
            }
        } else if (!opened) {
            if (patienceOver) {
                site.ledger.refused(this + " did not finish its handshake in time");
                cut();
            }
        } else if (inbox == null && quiet > site.limits.idle().toNanos()) {
            close();
        } else if (told == Told.CLOSED && patienceOver) {
            close();
        }
    }

    final boolean wasOpened() {
        return opened;
    }

    final boolean isOpen() {
        return opened && !closing;
    }

    final boolean hasEnded() {
        return ended;
    }

    final boolean isClosing() {
        return closing;
    }

    final boolean isGone() {
        return gone;
    }

    final boolean isHeld() {
        return held;
    }
}
