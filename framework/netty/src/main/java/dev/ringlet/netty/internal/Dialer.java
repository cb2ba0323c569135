package dev.ringlet.netty.internal;

import dev.ringlet.actor.Setup;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps a client connected. The wait between attempts doubles, and starts afresh after a connection that lasted. */
final class Dialer {
    private static final long FIRST_WAIT_NANOS = 50_000_000;
    private static final long LASTED_NANOS = 1_000_000_000;

    private final Site site;
    private final long longestWait;
    private @Nullable Bootstrap bootstrap;
    private long wait;

    Dialer(Setup setup, Site site) {
        this.site = site;
        longestWait = Params.positive(setup.param("max-backoff"), "5s").toNanos();
        setup.onStart(this::lookUp);
    }

    void open(Bootstrap bootstrap) {
        int millis = (int) Math.min(site.limits.patience().toMillis() + 1, Integer.MAX_VALUE);
        this.bootstrap = bootstrap.option(ChannelOption.CONNECT_TIMEOUT_MILLIS, millis);
    }

    void close() {
        bootstrap = null;
    }

    /** On a thread of its own, since the name service may block. */
    private void lookUp() {
        if (bootstrap == null || site.context.stopping()) {
            return;
        }
        EventLoop loop = bootstrap.config().group().next();
        Thread thread = new Thread(() -> {
            SocketAddress address = site.address.resolve(site.address.port());
            try {
                loop.execute(() -> connect(loop, address));
            } catch (RejectedExecutionException e) {
                // The run has ended meanwhile.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private void connect(EventLoop loop, SocketAddress address) {
        if (bootstrap == null) {
            return;
        }
        if (address instanceof InetSocketAddress inet && inet.isUnresolved()) {
            retry(loop, "cannot find");
            return;
        }
        ChannelFuture attempt = bootstrap.connect(address);
        attempt.addListener(done -> {
            if (!done.isSuccess()) {
                retry(loop, "cannot connect to");
                return;
            }
            long start = System.nanoTime();
            attempt.channel().closeFuture().addListener(closed -> {
                wait = System.nanoTime() - start > LASTED_NANOS ? 0 : wait;
                retry(loop, "lost the connection to");
            });
        });
    }

    private void retry(EventLoop loop, String problem) {
        if (bootstrap == null) {
            return;
        }
        if (wait == 0) {
            String peer = site.address.describe(site.address.port());
            site.context.warn().add(problem + " " + peer + "; trying again").end();
        }
        wait = Math.min(Math.max(FIRST_WAIT_NANOS, 2 * wait), longestWait);
        var unused = loop.schedule(this::lookUp, wait, TimeUnit.NANOSECONDS);
    }
}
