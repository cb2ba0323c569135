package dev.ringlet.perf.ipc;

import dev.ringlet.actor.Context;
import dev.ringlet.actor.Release;
import dev.ringlet.actor.Setup;
import dev.ringlet.perf.measure.Rounds;
import dev.ringlet.perf.measure.Samples;
import dev.ringlet.perf.measure.Slice;
import dev.ringlet.perf.measure.Token;
import dev.ringlet.transport.ChannelKind;
import dev.ringlet.transport.EventWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Leads the rounds. In each, every contender has a slice of round trips, and then every one that can has a slice of
 * streaming. Ringlet's slices run through this actor's handlers; a peer's runs inside one handler, on the same thread.
 */
public final class Pinger extends Player {
    private record Step(int contender, String label, boolean streaming) {}

    private static final List<Step> ROUND = round();

    private final Context context;
    private final ChannelKind kind;
    private final Rounds rounds;
    private final Slice slice = new Slice();
    private final Release stream;
    private final EventWriter<TurnWriter> turns;
    private final List<Contender> peers = new ArrayList<>();
    private int step = -1;
    private boolean streaming;
    private boolean timeLeft;
    private long sent;

    public Pinger(Setup setup) {
        context = setup.context();
        kind = ChannelKind.valueOf(setup.param("kind").asString());
        rounds = new Rounds(setup);
        declare(setup, kind);
        stream = guard(setup.repeat(this::streamOne));
        stream.pause();
        turns = setup.writeEvents("turns", Turns.TYPE);
        setup.onEvent("ready", Turns.TYPE, ready -> takeTurn());
        setup.onStart(this::announceNextTurn);
    }

    private static List<Step> round() {
        List<Step> steps = new ArrayList<>();
        for (boolean streaming : List.of(false, true)) {
            steps.add(new Step(Turn.RINGLET, Samples.RINGLET, streaming));
            for (int i = 0; i < Peer.ALL.size(); i++) {
                if (!streaming || Peer.ALL.get(i).streams) {
                    steps.add(new Step(i, Peer.ALL.get(i).label, streaming));
                }
            }
        }
        return steps;
    }

    @Override
    public void open() throws ReflectiveOperationException, IOException {
        peers.addAll(Peer.connectAll(rounds.folder(), true, kind));
    }

    private void announceNextTurn() {
        step = (step + 1) % ROUND.size();
        if (step == 0 && !rounds.next()) {
            context.endRun();
            return;
        }
        turns.claim().contender(ROUND.get(step).contender()).measuring(rounds.isMeasuring());
        turns.commit();
    }

    private void takeTurn() {
        Step turn = ROUND.get(step);
        streaming = turn.streaming();
        if (turn.contender() != Turn.RINGLET) {
            peers.get(turn.contender()).lead(slice, rounds.sliceNanos(), streaming);
            endTurn();
            return;
        }
        slice.start(rounds.sliceNanos(), sent);
        if (streaming) {
            stream.resume();
        } else {
            timeLeft = true;
            sendNext(Token.ANSWER);
        }
    }

    private void streamOne() {
        if (!Token.isMilestone(sent) || slice.hasTime()) {
            sendNext(0);
        } else {
            sendNext(Token.ANSWER);
            stream.pause();
        }
    }

    private void sendNext(long flags) {
        sent = Token.next(sent, flags);
        send(sent);
    }

    @Override
    protected void onToken(long token) {
        if ((token & Token.ANSWER) == 0) {
            return; // A stream of calls is answered throughout.
        }
        Token.requireSame(sent, token);
        if (!streaming && timeLeft) {
            sendNext(Token.ANSWER);
            timeLeft = slice.trip();
        } else {
            slice.stop(sent);
            endTurn();
        }
    }

    private void endTurn() {
        if (streaming) {
            slice.recordStream(rounds, ROUND.get(step).label());
        } else {
            slice.recordTrips(rounds, ROUND.get(step).label());
        }
        announceNextTurn();
    }

    @Override
    public void close() throws IOException {
        peers.forEach(Contender::close);
        rounds.save();
    }
}
