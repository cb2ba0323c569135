package dev.ringlet.netty.internal;

import dev.ringlet.actor.Setup;
import dev.ringlet.actor.Signal;
import dev.ringlet.message.flyweight.Window;
import dev.ringlet.transport.Caller;
import dev.ringlet.transport.ReplyHandler;
import dev.ringlet.transport.StateReader;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.agrona.collections.Long2ObjectHashMap;

/** The requests for one port of an HTTP bridge, which wait for its handler. */
abstract class Route {
    /** A request that has yet to be answered. It is answered once: later answers are discarded. */
    interface Exchange {
        byte[] body();

        void answer(FullHttpResponse response);

        /** Answers with 503 unless {@link #accepted} comes within the time. */
        void waitAtMost(Duration time);

        void accepted();
    }

    final List<HttpMethod> methods;
    final Signal signal;
    private final Set<Exchange> waiting = new LinkedHashSet<>();

    private Route(Setup setup, HttpMethod... methods) {
        this.methods = List.of(methods);
        signal = setup.onSignal(this::handleNext);
    }

    abstract void handle(Exchange exchange);

    void submit(Exchange exchange) {
        waiting.add(exchange);
        signal.raise();
    }

    final void withdraw(Exchange exchange) {
        waiting.remove(exchange);
    }

    private void handleNext() {
        if (!waiting.isEmpty()) {
            Exchange exchange = waiting.iterator().next();
            waiting.remove(exchange);
            handle(exchange);
        }
        if (!waiting.isEmpty()) {
            signal.raise();
        }
    }

    static final class State extends Route {
        private final Codec codec;
        private final StateReader<Window> state;

        State(Setup setup, String port, Codec codec) {
            super(setup, HttpMethod.GET, HttpMethod.HEAD);
            this.codec = codec;
            state = setup.readState(port, codec.type);
        }

        @Override
        void handle(Exchange exchange) {
            Window value = state.latest();
            exchange.answer(
                    state.version() == 0 ? Responses.unavailable("there is no value yet") : Responses.of(codec, value));
        }
    }

    static final class Call extends Route implements ReplyHandler<Window> {
        private final Site site;
        private final Duration timeout;
        private final Codec requests;
        private final Codec replies;
        private final Caller<Window> caller;

        /** By call. Those that a predecessor made are not here. */
        private final Long2ObjectHashMap<Exchange> open = new Long2ObjectHashMap<>();

        Call(Setup setup, String port, Site site, Duration timeout) {
            super(setup, HttpMethod.POST);
            this.site = site;
            this.timeout = timeout;
            requests = new Codec(setup.param("request." + port), false);
            replies = new Codec(setup.param("reply." + port), false);
            caller = setup.call(port, requests.type, timeout);
            setup.onReply(port, replies.type, this);
            signal.needs(caller);
        }

        @Override
        void submit(Exchange exchange) {
            int longest = requests.longestFrame(site.limits.frame());
            if (exchange.body().length > longest) {
                refuse(exchange, HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, Malformed.tooLong(longest));
            } else {
                exchange.waitAtMost(timeout);
                super.submit(exchange);
            }
        }

        @Override
        void handle(Exchange exchange) {
            exchange.accepted();
            try {
                requests.decode(Unpooled.wrappedBuffer(exchange.body()), exchange.body().length, caller.claim());
                caller.commit();
                open.put(caller.lastCall(), exchange);
            } catch (Malformed e) {
                caller.abort();
                refuse(exchange, HttpResponseStatus.BAD_REQUEST, String.valueOf(e.getMessage()));
            }
        }

        private void refuse(Exchange exchange, HttpResponseStatus status, String cause) {
            site.ledger.malformed(cause);
            exchange.answer(Responses.error(status, cause));
        }

        @Override
        public void onReply(long call, Window reply) {
            settle(call, Responses.of(replies, reply));
        }

        @Override
        public void onFailure(long call, Failure failure) {
            settle(
                    call,
                    failure == Failure.TIMED_OUT
                            ? Responses.error(HttpResponseStatus.GATEWAY_TIMEOUT, "no reply came in time")
                            : Responses.error(HttpResponseStatus.INTERNAL_SERVER_ERROR, "the actor's handler failed"));
        }

        private void settle(long call, FullHttpResponse response) {
            Exchange exchange = open.remove(call);
            if (exchange == null) {
                response.release();
            } else {
                exchange.answer(response);
            }
        }
    }
}
