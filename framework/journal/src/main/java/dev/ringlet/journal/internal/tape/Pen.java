package dev.ringlet.journal.internal.tape;

import dev.ringlet.journal.internal.format.Entry;
import dev.ringlet.journal.internal.format.Kind;
import dev.ringlet.message.flyweight.Window;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.AtomicBuffer;

/**
 * The writing end of a {@link Tape}. When the tape is full and its patience runs out it marks a gap, for which room is
 * always kept, and drops entries until the tape is half empty.
 */
final class Pen {
    private static final String BEHIND = "the recorder fell behind";
    private static final int GAP_LENGTH = Entry.HEADER_LENGTH + BEHIND.length() * Character.BYTES;

    /** A gap's mark may have to wrap. */
    private static final int RESERVE = 2 * GAP_LENGTH;

    private static final long PAUSE_NANOS = 100_000;

    /** Of the step in hand. */
    long time;

    private final Tape tape;
    private final AtomicBuffer buffer;
    private final int member;
    private final Entry entry = new Entry();
    private long tail;
    private long head;
    private boolean inGap;
    private boolean hadGap;
    private long starts;

    Pen(Tape tape) {
        this.tape = tape;
        buffer = tape.buffer;
        member = (int) buffer.getLong(Tape.MEMBER_OFFSET);
        tail = buffer.getLongAcquire(Tape.TAIL_OFFSET);
        starts = buffer.getLongAcquire(Tape.STARTS_OFFSET);
    }

    void write(Kind kind, int subject, long value) {
        write(kind, 0, subject, value);
    }

    void write(Kind kind, int flags, int subject, long value) {
        if (makeRoom(0)) {
            publish(entry.start(kind, flags, member, subject, time, value));
        }
    }

    void write(Kind kind, int flags, int subject, long value, Window message) {
        if (makeRoom(message.length())) {
            publish(entry.start(kind, flags, member, subject, time, value).payload(message));
        }
    }

    void write(Kind kind, int flags, int subject, long value, CharSequence text) {
        if (makeRoom(Entry.charsOf(text) * Character.BYTES)) {
            publish(entry.start(kind, flags, member, subject, time, value).payload(text));
        }
    }

    /** Notes the answer to a question, and passes it on. */
    long answer(Kind kind, int subject, long value) {
        write(kind, subject, value);
        return value;
    }

    boolean answer(Kind kind, int subject, boolean yes) {
        write(kind, subject, yes ? 1 : 0);
        return yes;
    }

    /** True once after each gap and in each new part: a replay cannot count on what came before. */
    boolean wantsCheckpoint() {
        long latest = buffer.getLongOpaque(Tape.STARTS_OFFSET);
        boolean wanted = !inGap && (hadGap || latest != starts);
        if (wanted) {
            hadGap = false;
            starts = latest;
        }
        return wanted;
    }

    private boolean makeRoom(int payloadLength) {
        int length = Entry.HEADER_LENGTH + payloadLength;
        if ((inGap || !fits(length, RESERVE)) && !awaitRoom(length)) {
            return false;
        }
        place(length);
        return true;
    }

    private boolean fits(int length, int spare) {
        int beforeWrap = tape.roomBeforeWrap(tail);
        return tail + (length > beforeWrap ? beforeWrap : 0) + length + spare - head <= tape.capacity;
    }

    private boolean awaitRoom(int length) {
        head = buffer.getLongAcquire(Tape.HEAD_OFFSET);
        if (inGap) {
            inGap = !fits(length, tape.capacity / 2);
            return !inGap;
        }
        for (long start = System.nanoTime(); !fits(length, RESERVE); head = buffer.getLongAcquire(Tape.HEAD_OFFSET)) {
            if (System.nanoTime() - start >= buffer.getLongAcquire(Tape.PATIENCE_OFFSET)) {
                markGap();
                return false;
            }
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        return true;
    }

    /** If the mark does not fit, a predecessor has used the reserve for its own, and that is the last entry. */
    private void markGap() {
        inGap = true;
        hadGap = true;
        if (fits(GAP_LENGTH, 0)) {
            place(GAP_LENGTH);
            publish(entry.start(Kind.GAP, 0, member, 0, time, 0).payload(BEHIND));
        }
    }

    private void place(int length) {
        if (length > tape.roomBeforeWrap(tail)) {
            buffer.putByte(tape.indexOf(tail), (byte) 0);
            tail += tape.roomBeforeWrap(tail);
        }
        entry.at(buffer, tape.indexOf(tail));
    }

    private void publish(Entry written) {
        tail += written.length();
        buffer.putLongRelease(Tape.TAIL_OFFSET, tail);
    }
}
