package dev.ringlet.perf.ipc;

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

/** Checks every token, answers those that ask for it, and serves the peers in their turns. */
public final class Ponger extends Player {
    private final ChannelKind kind;
    private final boolean skips;
    private final Rounds rounds;
    private final EventWriter<TurnWriter> ready;
    private final List<Contender> peers = new ArrayList<>();
    private String contender = Samples.RINGLET;
    private long allocatedBefore;
    private long received;

    public Ponger(Setup setup) {
        kind = ChannelKind.valueOf(setup.param("kind").asString());
        skips = kind == ChannelKind.STATE;
        rounds = new Rounds(setup);
        if (kind == ChannelKind.CALL) {
            setup.onCall("in", Payloads.TYPE, Payloads.TYPE, (request, reply) -> {
                check(read(request));
                write(reply, received);
            });
        } else {
            guard(declare(setup, kind));
        }
        ready = setup.writeEvents("ready", Turns.TYPE);
        setup.onEvent("turns", Turns.TYPE, this::onTurn);
    }

    @Override
    public void open() throws ReflectiveOperationException, IOException {
        peers.addAll(Peer.connectAll(rounds.folder(), false, kind));
    }

    @Override
    protected void onToken(long token) {
        check(token);
        if ((token & Token.ANSWER) != 0) {
            send(token);
        }
    }

    private void check(long token) {
        if (skips) {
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
