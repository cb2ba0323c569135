package dev.ringlet.perf.ipc;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Setup;
import dev.ringlet.perf.measure.Payloads;
import dev.ringlet.perf.measure.Rounds;
import dev.ringlet.perf.measure.Samples;
import dev.ringlet.perf.measure.Slice;
import dev.ringlet.perf.measure.Token;
import dev.ringlet.transport.ChannelKind;
import dev.ringlet.transport.EventWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** Checks every token, answers those that ask for it, and serves the peers in their turns. */
public final class Ponger implements Actor {
    private final ChannelKind kind;
    private final Rounds rounds;
    private final LongConsumer out;
    private final EventWriter<TurnWriter> ready;
    private final List<Contender> peers = new ArrayList<>();
    private String contender = Samples.RINGLET;
    private long allocatedBefore;
    private long received;

    public Ponger(Setup setup) {
        kind = ChannelKind.valueOf(setup.param("kind").asString());
        rounds = new Rounds(setup);
        if (kind == ChannelKind.CALL) {
            setup.onCall("in", Payloads.TYPE, Payloads.TYPE, (request, reply) -> {
                check(Route.read(request));
                Route.write(reply, received);
            });
            out = token -> {};
        } else {
            Route route = Route.declare(setup, kind, this::onToken);
            route.guard(route.in());
            out = route.out();
        }
        ready = setup.writeEvents("ready", Turns.TYPE);
        setup.onEvent("turns", Turns.TYPE, this::onTurn);
    }

    @Override
    public void open() throws ReflectiveOperationException, IOException {
        peers.addAll(Peer.connectAll(rounds.folder(), false, kind));
    }

    private void onToken(long token) {
        check(token);
        if ((token & Token.ANSWER) != 0) {
            out.accept(token);
        }
    }

    private void check(long token) {
        if (kind == ChannelKind.STATE) {
            Token.requireLater(received, token);
        } else {
            Token.requireNext(received, token);
        }
        received = token;
    }

    private void onTurn(TurnView turn) {
        recordGarbage();
        rounds.next(turn.measuring());
        boolean peer = turn.contender() != Turn.RINGLET;
        contender = peer ? Peer.ALL.get(turn.contender()).label : Samples.RINGLET;
        ready.claim().copyFrom(turn);
        ready.commit();
        allocatedBefore = Slice.allocatedBytes();
        if (peer) {
            peers.get(turn.contender()).follow();
        }
    }

    private void recordGarbage() {
        long allocated = Slice.allocatedBytes() - allocatedBefore;
        rounds.record(contender, Slice.ALLOCATED, (double) allocated);
    }

    @Override
    public void close() throws IOException {
        peers.forEach(Contender::close);
        rounds.save();
    }
}
