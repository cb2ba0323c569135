package dev.ringlet.perf.ipc;

import dev.ringlet.actor.Release;
import dev.ringlet.actor.Setup;
import dev.ringlet.perf.ipc.Case.Step;
import dev.ringlet.perf.measure.Rounds;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One of the two actors of a match, which also hosts its side of every peer. */
abstract class Side extends Player {
    final Match match;
    final List<Step> round;
    final Rounds rounds;
    private final boolean leader;
    private Map<Peer, Contender> peers = Map.of();

    Side(Setup setup, boolean leader) {
        this.leader = leader;
        match = Match.of(setup);
        round = match.round();
        rounds = new Rounds(setup);
    }

    final void declarePorts(Setup setup) {
        switch (match.venue()) {
            case SIZES -> use(new BytePorts(setup, this));
            case FANS -> use(new FanPorts(setup, this, leader));
            default -> {
                Release input = declare(setup, match.venue().kind);
                if (!leader) {
                    guard(input);
                }
            }
        }
    }

    final Contender contender(Peer peer) {
        return Objects.requireNonNull(peers.get(peer));
    }

    @Override
    public void open() throws ReflectiveOperationException, IOException {
        peers = Peer.connect(match.peers(), rounds.folder(), leader);
    }

    @Override
    public void close() throws IOException {
        for (Contender peer : peers.values()) {
            peer.close();
        }
        rounds.save();
    }
}
