package dev.ringlet.transport.internal;

import dev.ringlet.message.MessageType;
import dev.ringlet.message.Window;
import dev.ringlet.message.internal.MovableWindow;
import org.jspecify.annotations.Nullable;

/**
 * A receiver's end of a channel. It merges its lanes: the highest priority first, and senders in turn. The owner calls
 * {@link #take} and {@link #finish} for each message, and {@link #publish} after each batch.
 */
public class Inbox<V> {
    /** Highest priority first, and within a priority by sender. */
    private final LaneReader[] lanes;

    private final int senders;
    private final int[] turns;
    private final MovableWindow window;
    private final V view;
    private int inHand;

    /** The lane of the message in hand. */
    LaneReader lane;

    Inbox(LaneReader[] lanes, int senders, MessageType<V, ?> type) {
        this.lanes = lanes;
        this.senders = senders;
        turns = new int[lanes.length / senders];
        window = new MovableWindow(type.maxSize(), lanes);
        view = type.view(window);
        lane = lanes[0];
    }

    /** The next message, if there is one. */
    public final @Nullable V take() {
        long address = lanes.length == 1 ? lane.peek() : select();
        if (address == LaneReader.EMPTY) {
            return null;
        }
        lane.begin();
        window.show(address, lane.length);
        return view;
    }

    private long select() {
        for (int level = 0; level < turns.length; level++) {
            int sender = turns[level];
            for (int left = senders; left > 0; left--) {
                int index = level * senders + sender;
                sender = sender + 1 == senders ? 0 : sender + 1;
                long address = lanes[index].peek();
                if (address != LaneReader.EMPTY) {
                    turns[level] = sender;
                    inHand = index;
                    lane = lanes[index];
                    return address;
                }
            }
        }
        return LaneReader.EMPTY;
    }

    /** Moves past the message in hand. */
    public final void finish() {
        window.shut();
        lane.advance();
    }

    /** Moves past a message that could not be handled. */
    public void skip() {
        finish();
    }

    /** Gives the senders back the room of the finished messages. */
    public final void publish() {
        for (LaneReader each : lanes) {
            each.publish();
        }
    }

    public final boolean isEmpty() {
        for (LaneReader each : lanes) {
            if (each.peek() != LaneReader.EMPTY) {
                return false;
            }
        }
        return true;
    }

    /** Whether a sender has a claim open. */
    public final boolean senderIsBusy() {
        for (LaneReader each : lanes) {
            if (each.writerIsBusy()) {
                return true;
            }
        }
        return false;
    }

    /** Before the cursors resume: counts a strike against whatever the failed predecessor had in hand. */
    public final void blame() {
        for (LaneReader each : lanes) {
            each.blame();
        }
    }

    /** Whether a message with strikes against it is still to be finished. */
    public final boolean hasSuspectAhead() {
        for (LaneReader each : lanes) {
            if (each.hasSuspectAhead()) {
                return true;
            }
        }
        return false;
    }

    // The rest describe the message in hand.

    public final long strikes() {
        return lane.strikes();
    }

    public final long missed() {
        return lane.gap;
    }

    public final boolean redelivered() {
        return lane.redelivered();
    }

    public final Window window() {
        return window;
    }

    /** Tells it from every other message of this inbox. */
    public final String identity() {
        return inHand + "-" + lane.position;
    }
}
