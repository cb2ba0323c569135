package dev.ringlet.perf.ipc;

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
        super(player -> declare(setup, player, leader));
        this.leader = leader;
        match = Match.of(setup);
        round = match.round();
        rounds = new Rounds(setup);
    }

    private static Ports declare(Setup setup, Player player, boolean leader) {
        return switch (Match.of(setup).venue()) {
            case CALL -> leader ? Ports.Events.calling(setup, player) : Ports.Serving.of(setup, player);
            case SCALAR -> Ports.Scalars.of(setup, player);
            case STATE -> Ports.State.of(setup, player);
            case SIZES -> new BytePorts(setup, player);
            case FANS -> new FanPorts(setup, player, leader);
            default -> Ports.Events.of(setup, player);
        };
    }

    final Contender contender(Peer peer) {
        return Objects.requireNonNull(peers.get(peer));
    }

    @Override
    public void open() throws ReflectiveOperationException {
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
