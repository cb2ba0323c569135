package dev.ringlet.perf.mcapi;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Setup;
import dev.ringlet.mcapi.ChannelType;
import dev.ringlet.perf.measure.Token;
import java.nio.file.Path;

/** The receiving side. It checks every message, and answers those that ask for it. */
public final class Follower implements Actor {
    private final Path folder;
    private final ChannelType type;
    private final int cpu;
    private final int leadersCpu;
    private long token;

    public Follower(Setup setup) {
        folder = setup.param("folder").asPath();
        type = ChannelType.valueOf(setup.param("type").asString());
        cpu = setup.param("cpu").asInt();
        leadersCpu = setup.param("leaders-cpu").asInt();
        setup.onStart(this::follow);
    }

    private void follow() {
        try (Court court = new Court(folder, type, Court.FOLLOWER)) {
            for (long turns = 1; court.await(Court.CALLED_OFFSET, turns) != Court.END; turns++) {
                Turn turn = Turn.ROUND.get((int) ((turns - 1) % Turn.ROUND.size()));
                turn.placement().apply(cpu, leadersCpu);
                court.board.putLongRelease(Court.READY_OFFSET, turns);
                if (turn.game() == Turn.Game.CALIBRATE) {
                    court.calibration.followTransfers();
                } else {
                    long received = receive(court.link(turn), turn.design() == Design.STATE);
                    court.board.putLong(Court.RECEIVED_OFFSET, received);
                }
                court.board.putLongRelease(Court.DONE_OFFSET, turns);
            }
        }
    }

    private long receive(Link link, boolean maySkip) {
        long received = 0;
        long previous = token;
        do {
            long next = link.receive();
            if (maySkip) {
                Token.requireLater(previous, next);
            } else {
                Token.requireNext(previous, next);
            }
            if ((next & Token.ANSWER) != 0) {
                link.send(next);
            }
            previous = next;
            received++;
        } while ((previous & Token.LAST) == 0);
        token = previous;
        return received;
    }
}
