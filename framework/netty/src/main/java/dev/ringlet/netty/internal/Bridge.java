package dev.ringlet.netty.internal;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Setup;
import dev.ringlet.actor.Signal;
import io.netty.bootstrap.AbstractBootstrap;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The actor that an entry of {@code bridges:} becomes. Its parameters are the entry's keys and its ports' layouts. */
public final class Bridge implements Actor {
    private static final Duration BINDING = Duration.ofSeconds(10);
    private static final Duration FLUSHING = Duration.ofSeconds(2);

    /** Bounds what the kernel takes in from a peer that is not being read. */
    private static final int RECEIVE_BUFFER = 128 << 10;

    private static final int LONGEST_DATAGRAM = 1 << 16;

    static {
        // Netty would otherwise start SLF4J, which complains on the console that it has no provider.
        if (Bridge.class.getResource("/META-INF/services/org.slf4j.spi.SLF4JServiceProvider") == null) {
            InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
        }
    }

    private final Site site;
    private final Signal polling;
    private final Service service;
    private final @Nullable Dialer dialer;
    private @Nullable Loop loop;
    private @Nullable ChannelGroup channels;
    private @Nullable Channel listener;

    public Bridge(Setup setup) {
        polling = setup.onSignal(() -> {});
        site = new Site(setup);
        service = site.kind == Kind.HTTP ? new HttpService(setup, site) : new Switchboard(setup, site);
        dialer = site.kind.dials() ? new Dialer(setup, site) : null;
    }

    @Override
    public void open() {
        Loop loop = Loop.join(polling);
        this.loop = loop;
        channels = new DefaultChannelGroup(loop.events);
        service.open(loop.events);
        ChannelHandler initializer = initializer(channels);
        if (dialer != null) {
            dialer.open(sockets(loop, initializer));
            return;
        }
        // A successor keeps a port that the system chose.
        int port = site.ledger.port() == 0 ? site.address.port() : site.ledger.port();
        try {
            listen(loop, initializer, port);
        } catch (IOException e) {
            loop.leave();
            throw site.address.cannotListen(port, e);
        }
    }

    private void listen(Loop loop, ChannelHandler initializer, int port) throws IOException {
        site.address.clear();
        AbstractBootstrap<?, ?> bootstrap = site.kind.isUdp()
                ? sockets(loop, initializer)
                : new ServerBootstrap()
                        .group(loop.events)
                        .channelFactory(Loop.listeners(site.kind))
                        .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER)
                        .childHandler(initializer);
        ChannelFuture binding = bootstrap.bind(site.address.resolve(port));
        loop.runUntil(binding, BINDING);
        if (!binding.isSuccess()) {
            throw new IOException(
                    binding.cause() == null ? "timed out" : binding.cause().getMessage());
        }
        listener = binding.channel();
        site.address.keepPrivate();
        site.ledger.port(listener.localAddress() instanceof InetSocketAddress bound ? bound.getPort() : 0);
        String scheme = site.kind == Kind.HTTP ? "http" : "ws";
        String prefix = site.kind.isWeb() ? scheme + (site.security.isEncrypted() ? "s://" : "://") : "";
        site.context
                .info()
                .add("listening on " + prefix + site.address.describe(site.ledger.port()))
                .end();
    }

    private Bootstrap sockets(Loop loop, ChannelHandler initializer) {
        Bootstrap bootstrap = new Bootstrap()
                .group(loop.events)
                .channelFactory(Loop.sockets(site.kind))
                .handler(initializer);
        return site.kind.isUdp()
                ? bootstrap.option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(LONGEST_DATAGRAM))
                : bootstrap.option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER);
    }

    private ChannelHandler initializer(ChannelGroup channels) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                if (site.context.stopping()) {
                    Closing.abruptly(channel);
                    return;
                }
                int buffer = site.limits.buffer();
                channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark(buffer / 4, buffer / 2));
                channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
                channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
                channels.add(channel);
                site.security.encrypt(channel);
                channel.pipeline().addLast(new ReadGate());
                service.serve(channel);
            }
        };
    }

    @Override
    public void close() throws IOException {
        if (loop == null || channels == null) {
            return;
        }
        if (dialer != null) {
            dialer.close();
        }
        service.close();
        if (listener != null) {
            Closing.abruptly(listener);
            site.address.remove();
        }
        loop.runUntil(channels.newCloseFuture(), FLUSHING);
        channels.forEach(Closing::abruptly);
        loop.leave();
    }
}
