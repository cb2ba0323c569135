package dev.ringlet.netty.internal;

import dev.ringlet.actor.Setup;
import dev.ringlet.actor.Timer;
import dev.ringlet.message.flyweight.Window;
import dev.ringlet.transport.StateReader;
import io.netty.buffer.ByteBuf;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

/**
 * Sends the latest value of a state channel to each connection that lacks it and has taken the one before. It looks at
 * intervals, and only while somebody is connected, so that a fast writer never has to wake the bridge.
 */
final class StateFeed {
    private final Switchboard board;
    private final Codec codec;
    private final StateReader<Window> state;
    private final long interval;
    private final Timer timer;
    private @Nullable ByteBuf frame;

    StateFeed(Setup setup, Switchboard board, Codec codec) {
        this.board = board;
        this.codec = codec;
        state = setup.readState("send", codec.type);
        interval = Params.positive(setup.param("interval"), "50ms").toNanos();
        timer = setup.timer(this::refresh);
    }

    void refresh() {
        send(false);
        if (!board.isEmpty()) {
            timer.fireIn(interval);
        }
    }

    /** Even a slow client ends on the last value. */
    void finish() {
        send(true);
    }

    private void send(boolean toAll) {
        Window value = state.latest();
        board.forEach(connection -> {
            if (connection.isOpen() && connection.stateVersion < state.version() && (toAll || !connection.isBehind())) {
                connection.stateVersion = state.version();
                frame = frame == null ? codec.encode(value) : frame;
                connection.send(frame);
            }
        });
        ReferenceCountUtil.release(frame);
        frame = null;
    }
}
