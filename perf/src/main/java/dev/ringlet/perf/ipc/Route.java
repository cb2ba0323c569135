package dev.ringlet.perf.ipc;

import dev.ringlet.actor.Release;
import dev.ringlet.actor.Setup;
import dev.ringlet.perf.measure.PayloadView;
import dev.ringlet.perf.measure.PayloadWriter;
import dev.ringlet.perf.measure.Payloads;
import dev.ringlet.perf.measure.Token;
import dev.ringlet.transport.ChannelKind;
import dev.ringlet.transport.EventWriter;
import dev.ringlet.transport.Output;
import dev.ringlet.transport.ReplyHandler;
import dev.ringlet.transport.StateWriter;
import java.time.Duration;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An actor's ports {@code out} and {@code in} for one kind of channel, seen as tokens that go and come.
 *
 * @param room what a handler that sends must need; null if it is never full
 */
public record Route(LongConsumer out, @Nullable Output room, Release in) {
    /** Declares the ports. For a call channel this is the calling side, and replies are what comes in. */
    public static Route declare(Setup setup, ChannelKind kind, LongConsumer in) {
        return switch (kind) {
            case MESSAGE, PACKET -> {
                EventWriter<PayloadWriter> out = setup.writeEvents("out", Payloads.TYPE);
                yield new Route(sender(out), out, setup.onEvent("in", Payloads.TYPE, event -> in.accept(read(event))));
            }
            case SCALAR -> {
                EventWriter<WordWriter> out = setup.writeEvents("out", Words.TYPE);
                LongConsumer sender = token -> {
                    out.claim().token(token);
                    out.commit();
                };
                yield new Route(sender, out, setup.onEvent("in", Words.TYPE, word -> in.accept(word.token())));
            }
            case STATE -> {
                StateWriter<PayloadWriter> out = setup.writeState("out", Payloads.TYPE);
                LongConsumer sender = token -> {
                    write(out.claim(), token);
                    out.commit();
                };
                yield new Route(sender, null, setup.onState("in", Payloads.TYPE, value -> in.accept(read(value))));
            }
            case CALL -> {
                EventWriter<PayloadWriter> out = setup.call("out", Payloads.TYPE, Duration.ofSeconds(30));
                yield new Route(sender(out), out, setup.onReply("out", Payloads.TYPE, replies(in)));
            }
        };
    }

    /** Holds {@code sender} back while there is no room. */
    public Release guard(Release sender) {
        return room == null ? sender : sender.needs(room);
    }

    private static LongConsumer sender(EventWriter<PayloadWriter> out) {
        return token -> {
            write(out.claim(), token);
            out.commit();
        };
    }

    private static ReplyHandler<PayloadView> replies(LongConsumer in) {
        return new ReplyHandler<>() {
            @Override
            public void onReply(long call, PayloadView reply) {
                in.accept(read(reply));
            }

            @Override
            public void onFailure(long call, Failure failure) {
                throw new IllegalStateException("call " + call + ": " + failure);
            }
        };
    }

    static void write(PayloadWriter message, long token) {
        message.token(token).second(Token.second(token)).third(Token.third(token));
    }

    static long read(PayloadView message) {
        return Token.checked(message.token(), message.second(), message.third());
    }
}
