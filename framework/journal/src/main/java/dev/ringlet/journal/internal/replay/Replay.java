package dev.ringlet.journal.internal.replay;

import dev.ringlet.journal.internal.format.Manifest.Member;
import dev.ringlet.journal.internal.store.JournalReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.agrona.concurrent.AtomicBuffer;

/**
 * Runs actors again, on the calling thread and as fast as it can. Each gets what the journal says that it got, and not
 * what the others send now, so any of them can be replayed alone.
 */
public final class Replay {
    /**
     * How to replay.
     *
     * @param verify whether to throw at the first {@link Difference}
     * @param unfinished whether to run the steps that an actor died in
     * @param log takes the actors' log
     * @param notices takes remarks on what cannot be replayed
     */
    public record Options(
            ClassLoader classes, boolean verify, boolean unfinished, Consumer<String> log, Consumer<String> notices) {}

    /** What became of one actor's steps. */
    public static final class Tally {
        public long lives;
        public long steps;
        public long outputs;
        public long differing;

        /** Questions that the recorded actor did not ask. */
        public long guesses;

        public long unfinished;
        public long gaps;

        /** Steps between a gap and the next life or checkpoint. */
        public long skipped;
    }

    /** A tally for each actor, and whether the recording was ended in good order. */
    public record Result(Map<String, Tally> actors, boolean ended) {}

    private Replay() {}

    /** Replays {@code actors}, which are members of the manifest, though their parameters may have been changed. */
    public static Result of(JournalReader journal, List<Member> actors, Options options) {
        Map<String, AtomicBuffer> buffers = new HashMap<>();
        Map<String, Player> byName = new HashMap<>();
        Map<String, Tally> tallies = new LinkedHashMap<>();
        for (Member actor : actors) {
            Player player = new Player(actor, options, buffers);
            byName.put(actor.name(), player);
            tallies.put(actor.name(), player.tally);
        }
        List<Player> players = new ArrayList<>();
        journal.manifest().actors().forEach(actor -> players.add(byName.get(actor.name())));
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(options.classes());
        try {
            boolean ended = journal.read(entry -> {
                Player player = players.get(entry.actor());
                if (player != null) {
                    player.take(entry);
                }
            });
            byName.values().forEach(Player::endLife);
            return new Result(tallies, ended);
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }
}
