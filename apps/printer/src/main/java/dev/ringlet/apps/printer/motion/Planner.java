package dev.ringlet.apps.printer.motion;

import dev.ringlet.apps.printer.gcode.OriginView;
import dev.ringlet.apps.printer.motion.Block.Action;
import dev.ringlet.apps.printer.motion.Block.Until;
import dev.ringlet.message.Max;
import dev.ringlet.message.Message;
import dev.ringlet.transport.EventWriter;

/**
 * Gives blocks their speeds, looking ahead so that the machine rounds corners without stopping and can always brake.
 *
 * <p>A block leaves when the window is full or something later stops the machine, never because input is slow. So the
 * plan depends on the job alone, and not on how the actors happen to be scheduled.
 */
final class Planner {
    /** The blocks that the planner looks at, and so the most that it sends at once. */
    static final int WINDOW = 16;

    /** Millimetres that count as no distance. */
    static final double NEGLIGIBLE = 1e-6;

    /**
     * The blocks in the window, and the motion on either side of it.
     *
     * @param speed at the end of the last block sent
     * @param end of the last travel queued
     * @param heading of that travel: how far each axis goes in a millimetre of it
     * @param topSpeed of that travel
     */
    @Message
    record Lookahead(
            double speed,
            Point end,
            Point heading,
            double topSpeed,
            @Max(WINDOW) Queued[] queue) {}

    /** A block, how fast it may go, and how fast it may be entered. */
    @Message
    record Queued(Block block, double topSpeed, double topEntry) {}

    private final LookaheadWriter state;

    Planner(LookaheadWriter state) {
        this.state = state;
    }

    /** Queues a block, to be filled in. Call {@link #release} before the next. */
    BlockWriter add(OriginView origin, Action action) {
        BlockWriter block = state.addQueue().block().action(action);
        block.origin().copyFrom(origin);
        return block;
    }

    /** Queues a straight line at {@code feed} mm/s, or as near to that as every axis allows. */
    BlockWriter travel(OriginView origin, PointView target, double feed) {
        double length = distance(state.end(), target);
        if (length < NEGLIGIBLE) {
            return add(origin, Action.STAY);
        }
        double topSpeed = feed;
        double topEntry = state.topSpeed();
        double acceleration = Double.MAX_VALUE;
        for (Axis axis : Axis.ALL) {
            double share = (axis.of(target) - axis.of(state.end())) / length;
            topSpeed = Math.min(topSpeed, axis.maxSpeed / Math.abs(share));
            topEntry = Math.min(topEntry, axis.maxJerk / Math.abs(share - axis.of(state.heading())));
            acceleration = Math.min(acceleration, axis.maxAcceleration / Math.abs(share));
            axis.set(state.heading(), share);
        }
        state.topSpeed(topSpeed).end().copyFrom(target);

        BlockWriter block = add(origin, Action.TRAVEL);
        block.target().copyFrom(target);
        block.profile().length(length).acceleration(acceleration);
        last().topSpeed(topSpeed).topEntry(Math.min(topEntry, topSpeed));
        return block;
    }

    /** A feed rate is that of the nozzle, or of the filament if the nozzle stays. */
    private static double distance(PointView from, PointView to) {
        double x = to.x() - from.x();
        double y = to.y() - from.y();
        double z = to.z() - from.z();
        double nozzle = Math.sqrt(x * x + y * y + z * z);
        return nozzle < NEGLIGIBLE ? Math.abs(to.e() - from.e()) : nozzle;
    }

    /** Sends the blocks that have nothing more to wait for. */
    void release(EventWriter<BlockWriter> out) {
        while (state.queueCount() > 0) {
            QueuedWriter first = state.queue(0);
            if (first.block().action() == Action.TRAVEL) {
                if (state.queueCount() < WINDOW && !stops(last().block())) {
                    return;
                }
                double exit = Math.min(safeExit(), reach(state.speed(), first));
                Profile.shape(first.block().profile(), state.speed(), first.topSpeed(), exit);
                state.speed(exit);
            }
            out.claim().copyFrom(first.block());
            out.commit();
            removeFirst();
        }
    }

    /** The fastest end of the first block from which the machine can take every corner and stop within the window. */
    private double safeExit() {
        double speed = 0;
        for (int i = state.queueCount() - 1; i > 0; i--) {
            QueuedView queued = state.queue(i);
            if (queued.block().action() == Action.TRAVEL) {
                speed = Math.min(queued.topEntry(), reach(speed, queued));
            }
        }
        return speed;
    }

    /** The highest speed at one end of a travel, given the speed at its other end. */
    private static double reach(double speed, QueuedView travel) {
        ProfileView profile = travel.block().profile();
        return Math.sqrt(speed * speed + 2 * profile.acceleration() * profile.length());
    }

    private static boolean stops(BlockView block) {
        return block.action() == Action.DWELL || block.action() == Action.FINISH || block.until() != Until.SET;
    }

    private QueuedWriter last() {
        return state.queue(state.queueCount() - 1);
    }

    private void removeFirst() {
        for (int i = 1; i < state.queueCount(); i++) {
            state.queue(i - 1).copyFrom(state.queue(i));
        }
        state.queueCount(state.queueCount() - 1);
    }
}
