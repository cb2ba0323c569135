package dev.ringlet.netty.internal;

import dev.ringlet.actor.Param;
import dev.ringlet.actor.Release;
import dev.ringlet.actor.Setup;
import dev.ringlet.actor.Signal;
import dev.ringlet.message.flyweight.Window;
import dev.ringlet.netty.Link;
import dev.ringlet.netty.internal.Connection.Told;
import dev.ringlet.transport.EventWriter;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins a bridge's connections to its ports {@code received} and {@code send}. */
final class Switchboard implements Service {
    private static final int BATCH = 64;
    private static final long LONGEST_SWEEP_NANOS = 1_000_000_000;
    private static final long SHORTEST_SWEEP_NANOS = 5_000_000;

    /** What the kernel holds for a follower of state grows stale, so it gets little room. */
    private static final int STATE_SEND_BUFFER = 4 << 10;

    private record Inlet(Codec codec, EventWriter<Window> messages) {}

    final Site site;
    final int longestFrame;

    private final Framing framing;
    private final @Nullable Inlet inlet;
    private final @Nullable Release sending;
    private final @Nullable StateFeed feed;
    private final @Nullable Connection[] slots;
    private final BitSet taken = new BitSet();
    private final Queue<Connection> line = new ArrayDeque<>();
    private final Queue<Connection> unflushed = new ArrayDeque<>();
    private final Signal news;
    private final Signal flushing;
    private @Nullable Future<?> sweeping;

    /** The slots below this hold no connection of a predecessor that the actors still believe open. */
    private int buried;

    Switchboard(Setup setup, Site site) {
        this.site = site;
        slots = new Connection[site.limits.connections()];
        news = setup.onSignal(this::deliver);
        inlet = inlet(setup, news);
        Param events = setup.param("events.send");
        Param state = setup.param("state.send");
        Codec out = events.isSet() || state.isSet() ? new Codec(events.isSet() ? events : state, true) : null;
        sending = out != null && events.isSet() ? setup.onEvent("send", out.type, event -> route(out, event)) : null;
        feed = out != null && state.isSet() ? new StateFeed(setup, this, out) : null;
        flushing = setup.onSignal(this::flush);
        longestFrame = inlet == null ? site.limits.frame() : inlet.codec.longestFrame(site.limits.frame());
        byte[] token = site.security.token(); // It comes as a frame too.
        framing = Framing.read(
                setup, site, Math.max(longestFrame, token == null ? 0 : token.length), out == null || out.isText());
        if (sending != null && site.kind.dials()) {
            sending.pause();
        }
    }

    private static @Nullable Inlet inlet(Setup setup, Release delivery) {
        Param layout = setup.param("events.received");
        if (!layout.isSet()) {
            return null;
        }
        Codec codec = new Codec(layout, true);
        EventWriter<Window> messages = setup.writeEvents("received", codec.type);
        delivery.needs(messages);
        return new Inlet(codec, messages);
    }

    @Override
    public void open(EventLoop loop) {
        long shortest =
                Math.min(site.limits.patience().toNanos(), site.limits.idle().toNanos());
        long period = Math.max(SHORTEST_SWEEP_NANOS, Math.min(shortest / 4, LONGEST_SWEEP_NANOS));
        Runnable sweep = () -> {
            long now = System.nanoTime();
            forEach(connection -> connection.expire(now));
        };
        sweeping = loop.scheduleWithFixedDelay(sweep, period, period, TimeUnit.NANOSECONDS);
        news.raise();
    }

    @Override
    public void serve(Channel channel) {
        if (site.kind == Kind.UDP_SERVER) {
            site.addHandlers(channel.pipeline());
            channel.pipeline().addLast(new UdpPeers(this, channel));
            return;
        }
        if (feed != null && !site.kind.isUdp()) {
            channel.config().setOption(ChannelOption.SO_SNDBUF, STATE_SEND_BUFFER);
        }
        new SocketConnection(this, channel, framing).install();
    }

    /** Gives a connection a slot and a number, if need be at the cost of one that is half closed. */
    boolean admit(Connection connection) {
        for (int slot = 0; site.ledger.isFull() && slot < slots.length; slot++) {
            Connection other = slots[slot];
            if (other != null && other.told == Told.CLOSED && !other.isBehind()) {
                other.cut();
                release(other);
            }
        }
        if (site.ledger.isFull()) {
            site.ledger.refusedAsFull();
            return false;
        }
        int slot = taken.nextClearBit(0);
        taken.set(slot);
        slots[slot] = connection;
        connection.number = site.ledger.accepted(slot);
        return true;
    }

    private void release(Connection connection) {
        if (find(connection.number) != null) {
            int slot = site.ledger.slotOf(connection.number);
            slots[slot] = null;
            taken.clear(slot);
            site.ledger.closed();
        }
    }

    private @Nullable Connection find(long number) {
        Connection connection = slots[site.ledger.slotOf(number)];
        return connection != null && connection.number == number ? connection : null;
    }

    void forEach(Consumer<Connection> action) {
        for (int slot = taken.nextSetBit(0); slot >= 0; slot = taken.nextSetBit(slot + 1)) {
            action.accept(Objects.requireNonNull(slots[slot]));
        }
    }

    boolean isEmpty() {
        return taken.isEmpty();
    }

    boolean sends() {
        return sending != null || feed != null;
    }

    boolean tellsPeersApart() {
        return sends() || (inlet != null && inlet.codec.hasLink());
    }

    /** Between JSON objects, blank frames mean nothing. */
    boolean wants(ByteBuf frame) {
        return inlet != null && (!inlet.codec.isJson() || frame.forEachByte(next -> next >= 0 && next <= ' ') >= 0);
    }

    void hasNews(Connection connection) {
        if (!connection.inLine) {
            connection.inLine = true;
            line.add(connection);
            news.raise();
        }
        if (connection.hasEnded()) {
            writable(connection, false);
        }
    }

    /** A client has only the one connection, so its events wait for it rather than being dropped. */
    void writable(Connection connection, boolean writable) {
        if (sending == null || !site.kind.dials()) {
            return;
        }
        if (writable && connection.isOpen()) {
            sending.resume();
        } else if (connection.isOpen() || noneIsOpen()) {
            sending.pause();
        }
    }

    private boolean noneIsOpen() {
        return Stream.of(slots).noneMatch(connection -> connection != null && connection.isOpen());
    }

    /** Connections take turns, a message at a time. */
    private void deliver() {
        for (; buried < slots.length && hasRoom(); buried++) {
            if (site.ledger.announced(buried) != 0) {
                announce(site.ledger.announced(buried), Link.Event.CLOSED);
            }
        }
        for (int left = BATCH; left > 0 && buried == slots.length && !line.isEmpty() && hasRoom(); left--) {
            Connection connection = line.remove();
            if (step(connection)) {
                line.add(connection);
            } else {
                connection.inLine = false;
            }
        }
        if (buried < slots.length || !line.isEmpty()) {
            news.raise();
        }
    }

    private boolean hasRoom() {
        return inlet == null || inlet.messages.hasRoom(1);
    }

    /** Sends the actors at most one message; false if the connection had nothing more for them. */
    private boolean step(Connection connection) {
        ByteBuf inbox = connection.inbox();
        if (connection.wasOpened() && connection.told == Told.NOTHING) {
            connection.told = Told.OPENED;
            announce(connection.number, Link.Event.OPENED);
            writable(connection, true);
            if (feed != null) {
                feed.refresh();
            }
        } else if (inbox != null && inlet != null) {
            forward(inlet, connection, inbox);
        } else if (connection.hasEnded() && connection.told == Told.OPENED) {
            connection.told = Told.CLOSED;
            connection.touch();
            announce(connection.number, Link.Event.CLOSED);
        } else {
            if (connection.isGone()) {
                release(connection);
            }
            return false;
        }
        return true;
    }

    /** The ledger errs towards open, so a kill here can add a CLOSED but never lose one. */
    private void announce(long connection, Link.Event event) {
        if (inlet != null && inlet.codec.hasLink()) {
            int slot = site.ledger.slotOf(connection);
            site.ledger.announced(slot, connection);
            inlet.codec.link(inlet.messages.claim(), connection, event);
            inlet.messages.commit();
            site.ledger.announced(slot, event == Link.Event.OPENED ? connection : 0);
        }
    }

    private static void forward(Inlet inlet, Connection connection, ByteBuf inbox) {
        Window message = inlet.messages.claim();
        try {
            inlet.codec.decode(inbox, inbox.readInt(), message);
            inlet.codec.link(message, connection.number, Link.Event.DATA);
            inlet.messages.commit();
        } catch (Malformed e) {
            inlet.messages.abort();
            connection.complain(String.valueOf(e.getMessage()));
        }
        connection.taken();
    }

    private void route(Codec codec, Window message) {
        long number = codec.connection(message);
        Link.Event event = codec.event(message);
        Connection addressee = find(number);
        if (event == Link.Event.OPENED || (addressee == null && number != Link.EVERYONE)) {
            return;
        }
        if (event == Link.Event.CLOSED) {
            if (addressee == null) {
                forEach(Connection::close);
            } else {
                addressee.close();
            }
            return;
        }
        ByteBuf frame = codec.encode(message);
        if (addressee == null) {
            forEach(connection -> connection.send(frame));
        } else {
            addressee.send(frame);
        }
        frame.release();
    }

    /** One system call then carries a connection's whole share of a batch. */
    void flushSoon(Connection connection) {
        if (!connection.unflushed) {
            connection.unflushed = true;
            unflushed.add(connection);
            flushing.raise();
        }
    }

    private void flush() {
        for (Connection connection = unflushed.poll(); connection != null; connection = unflushed.poll()) {
            connection.unflushed = false;
            connection.flush();
        }
    }

    @Override
    public void close() {
        if (sweeping != null) {
            sweeping.cancel(false);
        }
        if (feed != null) {
            feed.finish();
        }
        forEach(connection -> {
            connection.close();
            connection.discard();
        });
    }
}
