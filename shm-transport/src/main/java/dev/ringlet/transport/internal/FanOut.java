package dev.ringlet.transport.internal;

import dev.ringlet.transport.Overflow;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Sends each message to several receivers, each with a lane and an overflow policy of its own. It is written in place
 * in the first lane that has room and copied to the others.
 */
final class FanOut implements Sink {
    private final LaneWriter[] lanes;
    private final boolean[] holds;
    private final UnsafeBuffer nowhere;
    private int home;
    private long message;

    FanOut(List<LaneWriter> lanes, List<Overflow> policies, int maxSize) {
        this.lanes = lanes.toArray(new LaneWriter[0]);
        holds = new boolean[lanes.size()];
        for (int i = 0; i < holds.length; i++) {
            holds[i] = policies.get(i) == Overflow.HOLD;
        }
        nowhere = Memory.allocate(maxSize);
    }

    @Override
    public boolean hasRoom(int messages) {
        for (int i = 0; i < lanes.length; i++) {
            if (holds[i] && !lanes[i].hasRoom(messages)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public long claim() {
        if (!hasRoom(1)) {
            return FULL;
        }
        for (home = 0; home < lanes.length; home++) {
            message = lanes[home].claim();
            if (message != FULL) {
                return message;
            }
        }
        message = nowhere.addressOffset();
        return message;
    }

    @Override
    public void commit(int length) {
        for (int i = 0; i < lanes.length; i++) {
            if (i != home) {
                copyTo(lanes[i], length);
            }
        }
        if (home < lanes.length) {
            deliver(lanes[home], length);
        }
    }

    private void copyTo(LaneWriter lane, int length) {
        long address = lane.claim();
        if (address == FULL) {
            lane.buffer.putLongOpaque(Lane.GAP_OFFSET, lane.buffer.getLong(Lane.GAP_OFFSET) + 1);
            lane.buffer.putLongOpaque(Lane.DROPPED_OFFSET, lane.buffer.getLong(Lane.DROPPED_OFFSET) + 1);
        } else {
            Memory.copy(message, address, length);
            deliver(lane, length);
        }
    }

    private static void deliver(LaneWriter lane, int length) {
        long gap = lane.buffer.getLong(Lane.GAP_OFFSET);
        int told = (int) Math.min(gap, LaneWriter.MAX_GAP);
        lane.commit(length, told);
        if (told != 0) {
            lane.buffer.putLongOpaque(Lane.GAP_OFFSET, gap - told);
        }
    }

    @Override
    public void abort() {
        if (home < lanes.length) {
            lanes[home].abort();
        }
    }
}
