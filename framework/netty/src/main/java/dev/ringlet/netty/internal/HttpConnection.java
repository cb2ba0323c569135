package dev.ringlet.netty.internal;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.CodecException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One HTTP client. It has one request in hand, and is not read while more are waiting. */
final class HttpConnection extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final int MOST_PIPELINED = 1024;

    private final HttpService service;
    private final Site site;
    private final Channel channel;
    private final Queue<Request> requests = new ArrayDeque<>();
    private @Nullable Future<?> alarm;
    private boolean ended;
    private boolean closing;

    HttpConnection(HttpService service, Channel channel) {
        this.service = service;
        this.channel = channel;
        site = service.site;
    }

    void install() {
        channel.pipeline().addLast(WebGuard.codec(), new Bodies());
        site.addHandlers(channel.pipeline());
        channel.pipeline().addLast(this);
        site.ledger.accepted(0);
        service.connections.add(this);
        setAlarm(site.limits.patience(), () -> Closing.abruptly(channel));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        take(new Request(request, ByteBufUtil.getBytes(request.content())));
    }

    private void take(Request request) {
        if (ended || closing) {
            return;
        }
        requests.add(request);
        ended = requests.size() == MOST_PIPELINED;
        if (requests.size() == 1) {
            request.start();
        } else {
            channel.config().setAutoRead(false);
        }
    }

    private void next() {
        if (closing) {
            return;
        }
        requests.remove();
        if (!requests.isEmpty()) {
            requests.element().start();
        } else if (ended) {
            close();
        } else {
            channel.config().setAutoRead(true);
            setAlarm(site.limits.idle(), this::close);
        }
    }

    /** Ends the connection with the run. */
    void stop() {
        if (!requests.isEmpty()) {
            requests.element().answer(Responses.unavailable("the run is stopping"));
        }
        close();
    }

    private void close() {
        if (!closing) {
            closing = true;
            Closing.gently(channel);
        }
    }

    private void setAlarm(Duration time, Runnable action) {
        cancelAlarm();
        alarm = channel.eventLoop().schedule(action, time.toNanos(), TimeUnit.NANOSECONDS);
    }

    private void cancelAlarm() {
        if (alarm != null) {
            alarm.cancel(false);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            ended = true;
            if (requests.isEmpty()) {
                close();
            }
        } else if (event instanceof SslHandshakeCompletionEvent handshake && !handshake.isSuccess()) {
            site.ledger.refused("TLS failed with " + handshake.cause());
        }
    }

    @Override
    public void channelUnregistered(ChannelHandlerContext context) {
        closing = true;
        cancelAlarm();
        requests.forEach(Request::withdraw);
        service.connections.remove(this);
        site.ledger.closed();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        if (!(failure instanceof IOException || failure instanceof CodecException)) {
            site.context.warn().add("closing a connection after " + failure).end();
        }
        Closing.abruptly(channel);
    }

    /** Gathers bodies. One that is too long is answered in its turn, like any other request. */
    private final class Bodies extends HttpObjectAggregator {
        Bodies() {
            super(site.limits.frame());
        }

        @Override
        protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage request) {
            take(new Request((HttpRequest) request, null));
            ended = true;
        }
    }

    private final class Request implements Route.Exchange {
        private final HttpRequest head;
        private final byte @Nullable [] body;
        private @Nullable Route route;
        private boolean answered;

        /** The body is null if it was too long. */
        Request(HttpRequest head, byte @Nullable [] body) {
            this.head = head;
            this.body = body;
        }

        void start() {
            cancelAlarm();
            FullHttpResponse objection = service.guard.objection(head);
            route = service.routes.get(new QueryStringDecoder(head.uri()).rawPath());
            if (objection != null) {
                answer(objection, false);
            } else if (body == null) {
                site.ledger.malformed(Malformed.tooLong(site.limits.frame()));
                String cause = "the body is longer than " + site.limits.frame() + " bytes";
                answer(Responses.error(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, cause), false);
            } else if (site.context.stopping()) {
                answer(Responses.unavailable("the run is stopping"), false);
            } else if (head.method().equals(HttpMethod.OPTIONS)) {
                answer(preflight(), false);
            } else if (route == null) {
                answer(Responses.error(HttpResponseStatus.NOT_FOUND, "the paths are " + service.routes.keySet()));
            } else if (route.methods.contains(head.method())) {
                route.submit(this);
            } else {
                String allowed = route.methods.stream().map(HttpMethod::name).collect(Collectors.joining(", "));
                FullHttpResponse response = Responses.error(HttpResponseStatus.METHOD_NOT_ALLOWED, "use " + allowed);
                response.headers().set(HttpHeaderNames.ALLOW, allowed);
                answer(response);
            }
        }

        private static FullHttpResponse preflight() {
            FullHttpResponse response =
                    new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.NO_CONTENT);
            response.headers().set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_HEADERS, "authorization, content-type");
            return response;
        }

        void withdraw() {
            if (route != null) {
                route.withdraw(this);
            }
        }

        @Override
        public byte[] body() {
            return Objects.requireNonNull(body);
        }

        @Override
        public void waitAtMost(Duration time) {
            setAlarm(time, () -> answer(Responses.unavailable("the channel is full, so the call was not made")));
        }

        @Override
        public void accepted() {
            cancelAlarm();
        }

        @Override
        public void answer(FullHttpResponse response) {
            answer(response, HttpUtil.isKeepAlive(head));
        }

        private void answer(FullHttpResponse response, boolean keepAlive) {
            withdraw();
            if (answered || closing) {
                response.release();
                return;
            }
            answered = true;
            String origin = service.guard.listedOrigin(head);
            if (origin != null) {
                response.headers().set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            }
            HttpUtil.setKeepAlive(
                    response.headers(), keepAlive ? head.protocolVersion() : HttpVersion.HTTP_1_1, keepAlive);
            setAlarm(site.limits.patience(), () -> {
                site.ledger.dropped(String.valueOf(channel.remoteAddress()));
                Closing.abruptly(channel);
            });
            channel.writeAndFlush(response).addListener(written -> {
                if (keepAlive && written.isSuccess()) {
                    channel.eventLoop().execute(HttpConnection.this::next); // Not at once, which would recurse.
                } else {
                    cancelAlarm();
                    close();
                }
            });
        }
    }
}
