package dev.ringlet.perf.ipc;

import dev.ringlet.actor.Actor;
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
import org.jspecify.annotations.Nullable;

/** An actor that sends tokens on port {@code out} and gets them on {@code in}, over any kind of channel. */
public abstract class Player implements Actor {
    private @Nullable EventWriter<PayloadWriter> events;
    private @Nullable EventWriter<WordWriter> words;
    private @Nullable StateWriter<PayloadWriter> state;
    private @Nullable Ports others;

    protected abstract void onToken(long token);

    /** Declares the ports and returns the input's release. On a call channel this is the caller, and gets replies. */
    protected final Release declare(Setup setup, ChannelKind kind) {
        return switch (kind) {
            case MESSAGE, PACKET -> {
                events = setup.writeEvents("out", Payloads.TYPE);
                yield setup.onEvent("in", Payloads.TYPE, event -> onToken(read(event)));
            }
            case SCALAR -> {
                words = setup.writeEvents("out", Words.TYPE);
                yield setup.onEvent("in", Words.TYPE, word -> onToken(word.token()));
            }
            case STATE -> {
                state = setup.writeState("out", Payloads.TYPE);
                yield setup.onState("in", Payloads.TYPE, value -> onToken(read(value)));
            }
            case CALL -> {
                events = setup.call("out", Payloads.TYPE, Duration.ofSeconds(30));
                yield setup.onReply("out", Payloads.TYPE, new Replies());
            }
        };
    }

    /** Sends through ports that have been declared elsewhere. */
    final void use(Ports ports) {
        others = ports;
    }

    final void prepare(Traffic traffic) {
        if (others != null) {
            others.prepare(traffic);
        }
    }

    /** Holds {@code sender} back while there is no room. */
    protected final Release guard(Release sender) {
        if (others != null) {
            return others.guard(sender);
        }
        Output out = events != null ? events : words;
        return out == null ? sender : sender.needs(out);
    }

    protected final void send(long token) {
        EventWriter<PayloadWriter> events = this.events;
        EventWriter<WordWriter> words = this.words;
        if (events != null) {
            write(events.claim(), token);
            events.commit();
        } else if (words != null) {
            words.claim().token(token);
            words.commit();
        } else if (state != null) {
            write(state.claim(), token);
            state.commit();
        } else if (others != null) {
            others.send(token);
        }
    }

    static void write(PayloadWriter message, long token) {
        message.token(token).second(Token.second(token)).third(Token.third(token));
    }

    static long read(PayloadView message) {
        return Token.checked(message.token(), message.second(), message.third());
    }

    private final class Replies implements ReplyHandler<PayloadView> {
        @Override
        public void onReply(long call, PayloadView reply) {
            onToken(read(reply));
        }

        @Override
        public void onFailure(long call, Failure failure) {
            throw new IllegalStateException("call " + call + ": " + failure);
        }
    }
}
