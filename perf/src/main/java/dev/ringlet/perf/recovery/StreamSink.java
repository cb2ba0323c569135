package dev.ringlet.perf.recovery;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Setup;
import dev.ringlet.perf.ipc.Route;
import dev.ringlet.perf.measure.Token;
import dev.ringlet.transport.ChannelKind;

/** Checks a stream's order against its retained state, and answers the last token of each slice. */
public final class StreamSink implements Actor {
    private final ProgressWriter progress;
    private final Route route;

    public StreamSink(Setup setup) {
        progress = setup.retain(Progresses.TYPE);
        route = Route.declare(setup, ChannelKind.PACKET, this::onToken);
        route.guard(route.in());
    }

    private void onToken(long token) {
        Token.requireNext(progress.token(), token);
        progress.token(token);
        if ((token & Token.ANSWER) != 0) {
            route.out().accept(token);
        }
    }
}
