package dev.ringlet.netty.internal;

import dev.ringlet.actor.Signal;
import dev.ringlet.runtime.internal.worker.Poller;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ManualIoEventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The Netty loop of one actors' thread, which its bridges share. It uses epoll where it can, and otherwise NIO. */
final class Loop implements Poller {
    private static final boolean EPOLL = Epoll.isAvailable();
    private static final ThreadLocal<@Nullable Loop> OF_THREAD = new ThreadLocal<>();
    private static final long STEP_NANOS = 10_000_000;

    final ManualIoEventLoop events =
            new ManualIoEventLoop(Thread.currentThread(), EPOLL ? SteadyEpoll.factory() : NioIoHandler.newFactory());

    private final Carrier carrier;
    private int users;

    private Loop(Carrier carrier) {
        this.carrier = carrier;
    }

    /** The calling thread's loop. If there is none yet, {@code signal} comes to carry it. */
    static Loop join(Signal signal) {
        Loop loop = OF_THREAD.get();
        if (loop == null) {
            if (!(signal instanceof Carrier carrier)) {
                throw new IllegalStateException("a bridge has sockets only in a real run");
            }
            loop = new Loop(carrier);
            OF_THREAD.set(loop);
            carrier.attach(loop);
        }
        loop.users++;
        return loop;
    }

    void leave() {
        if (--users == 0) {
            OF_THREAD.remove();
            carrier.detach();
            runUntil(events.shutdownGracefully(0, 0, TimeUnit.SECONDS), Duration.ofSeconds(1));
        }
    }

    /** For set-up and clean-up, when nobody polls. */
    void runUntil(Future<?> future, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        while (!future.isDone() && System.nanoTime() - deadline < 0) {
            await(STEP_NANOS);
        }
    }

    @Override
    public boolean poll() {
        return events.runNow() > 0;
    }

    @Override
    public void await(long nanos) {
        events.run(Math.max(1, nanos)); // Netty takes 0 for no limit.
    }

    @Override
    public void wake() {
        try {
            events.execute(() -> {}); // Unlike a bare wake-up, a task also ends a wait that has not begun.
        } catch (RejectedExecutionException e) {
            // The loop has ended, so nobody waits in it.
        }
    }

    static ChannelFactory<ServerChannel> listeners(Kind kind) {
        if (kind.isUnix()) {
            return EPOLL ? EpollServerDomainSocketChannel::new : NioServerDomainSocketChannel::new;
        }
        return EPOLL ? EpollServerSocketChannel::new : NioServerSocketChannel::new;
    }

    static ChannelFactory<Channel> sockets(Kind kind) {
        if (kind.isUnix()) {
            return EPOLL ? EpollDomainSocketChannel::new : NioDomainSocketChannel::new;
        }
        if (kind.isUdp()) {
            return EPOLL ? EpollDatagramChannel::new : NioDatagramChannel::new;
        }
        return EPOLL ? EpollSocketChannel::new : NioSocketChannel::new;
    }

    static SocketAddress unixAddress(Path path) {
        return EPOLL ? new DomainSocketAddress(path.toString()) : UnixDomainSocketAddress.of(path);
    }
}
