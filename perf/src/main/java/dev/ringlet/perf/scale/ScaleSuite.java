package dev.ringlet.perf.scale;

import dev.ringlet.deploy.Deployment;
import dev.ringlet.perf.measure.Bench;
import dev.ringlet.perf.measure.Comparison;
import dev.ringlet.perf.measure.Samples;
import dev.ringlet.perf.measure.Slice;
import dev.ringlet.perf.measure.Suite;
import dev.ringlet.transport.ChannelKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/** How start-up time and memory grow with the topology, and what idle actors cost the busy ones on their thread. */
public final class ScaleSuite implements Suite {
    static final String ALONE = "alone";

    private static final List<Integer> SIZES = List.of(10, 100, 1000, 10_000);

    /** A start takes as long as dozens of slices. */
    private static final int SLICES_PER_START = 12;

    /** The starts of one topology, a round each. */
    private record Starts(int size, List<StartUp> rounds) {
        double[] each(ToDoubleFunction<StartUp> figure, double divisor) {
            return rounds.stream()
                    .mapToDouble(round -> figure.applyAsDouble(round) / divisor)
                    .toArray();
        }
    }

    @Override
    public List<String> cases() {
        return List.of("idle", "actors", "channels");
    }

    @Override
    public List<String> quickCases() {
        return List.of("idle", "actors");
    }

    @Override
    public List<Comparison> measure(String name, Bench bench) throws IOException, InterruptedException {
        return switch (name) {
            case "actors" -> growth(bench, "actor", size -> new Ring(size, 1));
            case "channels" -> growth(bench, "channel", size -> new Ring(10, size / 10));
            default -> idle(bench);
        };
    }

    /**
     * Two pairs, each on a spinning thread of its own, take turns. One shares its thread with the idle actors. Each of
     * those has an event channel of its own from a third process, so nothing tells the thread that they will stay idle.
     */
    private static List<Comparison> idle(Bench bench) throws IOException, InterruptedException {
        Deployment.Builder builder = bench.pinnedPair()
                .process("far")
                .actor("mute", Bystanders.Mute.class, actor -> actor.process("far"))
                .channel(ALONE + ".next", Samples.RINGLET + ".turn")
                .channel(Samples.RINGLET + ".next", ALONE + ".turn");
        addPair(builder, bench, ALONE, "ping");
        addPair(builder, bench, Samples.RINGLET, "pong");
        for (int i = 0; i < Bystanders.COUNT; i++) {
            builder.actor("idle-" + i, Bystanders.Listener.class, actor -> actor.process("pong"));
            connect(builder, "mute.out-" + i, "idle-" + i + ".in");
        }
        bench.run(builder.build());
        Samples samples = bench.samples();
        return List.of(
                samples.compare(Slice.RTT_P50, ALONE),
                samples.compare(Slice.RTT_P99, ALONE),
                samples.compare(Server.RTT_MEAN, ALONE));
    }

    private static void addPair(Deployment.Builder builder, Bench bench, String pair, String process) {
        builder.actor(pair, Server.class, actor -> bench.timing(actor).process(process))
                .actor(pair + "-wall", Wall.class, actor -> actor.process(process));
        connect(builder, pair + ".out", pair + "-wall.in");
        connect(builder, pair + "-wall.out", pair + ".in");
    }

    private static void connect(Deployment.Builder builder, String from, String to) {
        builder.channel(
                channel -> channel.from(from).to(to).kind(ChannelKind.PACKET).capacity(64));
    }

    /** Each size beside the one before. Growth is linear at worst if no ratio for one {@code unit} is above 1. */
    private static List<Comparison> growth(Bench bench, String unit, IntFunction<Ring> rings)
            throws IOException, InterruptedException {
        List<Starts> all =
                SIZES.stream().map(size -> new Starts(size, new ArrayList<>())).toList();
        for (int round = 0; round < Math.max(1, bench.rounds() / SLICES_PER_START); round++) {
            for (Starts starts : all) {
                starts.rounds().add(StartUp.of(rings.apply(starts.size()), bench.folder()));
            }
        }
        List<Comparison> rows = new ArrayList<>();
        for (int i = 1; i < all.size(); i++) {
            rows.addAll(compare("startup_ms", StartUp::millis, unit, all.get(i), all.get(i - 1)));
            rows.addAll(compare("memory_kb", StartUp::kilobytes, unit, all.get(i), all.get(i - 1)));
            rows.addAll(compare("shared_kb", StartUp::sharedKilobytes, unit, all.get(i), all.get(i - 1)));
        }
        return rows;
    }

    private static List<Comparison> compare(
            String metric, ToDoubleFunction<StartUp> figure, String unit, Starts large, Starts small) {
        String peer = small.size() + "-" + unit + "s";
        return List.of(
                Comparison.ofRounds(metric + "_at_" + large.size(), large.each(figure, 1), peer, small.each(figure, 1)),
                Comparison.ofRounds(
                        metric + "_per_" + unit + "_at_" + large.size(),
                        large.each(figure, large.size()),
                        peer,
                        small.each(figure, small.size())));
    }
}
