package dev.ringlet.perf.ipc;

import dev.ringlet.perf.ipc.Traffic.Style;
import dev.ringlet.perf.measure.Bench;
import dev.ringlet.perf.measure.Benchmark;
import dev.ringlet.perf.measure.Comparison;
import dev.ringlet.perf.measure.Result;
import dev.ringlet.perf.measure.Samples;
import dev.ringlet.perf.measure.Slice;
import dev.ringlet.perf.measure.Timing;
import dev.ringlet.perf.peer.PeerFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Two actors beside other ways of passing messages. Each {@link Venue} gets fresh processes, which host the peers too. */
public final class IpcSuite implements Benchmark {
    /** For each unit of a venue's weight, which holds the whole suite to about six minutes. */
    private static final long LIMIT_NANOS = 7_000_000_000L;

    @Override
    public List<String> cases() {
        return Stream.of(Venue.values())
                .flatMap(venue -> venue.cases().stream())
                .map(Case::name)
                .toList();
    }

    /** Each venue takes seconds to start and to warm up, and figures from cold code mean nothing. */
    @Override
    public List<String> quickCases() {
        return List.of("call", "packet", "scalar", "state", "message", "same-thread", "sleep", "sleep-cold");
    }

    @Override
    public List<Result> measureAll(List<String> names, boolean quick) throws IOException, InterruptedException {
        List<Match> matches = Stream.of(Venue.values())
                .map(venue -> Match.of(venue, names))
                .filter(match -> !match.cases().isEmpty())
                .toList();
        Budget budget = new Budget(matches);
        List<Result> results = new ArrayList<>();
        for (Match match : matches) {
            System.err.println("ringlet: measuring " + String.join(", ", match.names()));
            long start = System.nanoTime();
            int slices = match.round().size();
            long limit = Math.min(LIMIT_NANOS * match.venue().weight, quick ? budget.share(match) : Long.MAX_VALUE);
            try (Bench bench = Bench.open(quick)) {
                Timing timing = bench.timing().within(limit, slices);
                Samples samples = play(match, bench, timing);
                match.cases().forEach(each -> results.add(result(each, samples.ofCase(each.name()))));
                budget.charge(match, timing.nanos(slices), System.nanoTime() - start);
            }
        }
        return results;
    }

    private static Samples play(Match match, Bench bench, Timing timing) throws IOException, InterruptedException {
        boolean aeron = match.peers().contains(Peer.AERON) || match.peers().contains(Peer.AERON_FAN);
        try (PeerFiles files = aeron ? PeerFiles.create(bench.folder()) : null) {
            bench.run(match.deployment(bench, timing));
        }
        return bench.samples();
    }

    private static Result result(Case measured, Samples samples) {
        List<Comparison> rows = new ArrayList<>();
        for (Traffic traffic : measured.traffic()) {
            boolean streams = traffic.style() == Style.STREAM;
            for (String metric : streams ? List.of(Slice.THROUGHPUT) : List.of(Slice.RTT_P50, Slice.RTT_P99)) {
                measured.peersFor(traffic).forEach(peer -> rows.add(samples.compare(metric, peer.label)));
            }
        }
        if (measured.peers().contains(Peer.FLOOR)) { // One case for each kind of channel.
            String aeron = Peer.AERON.label;
            rows.add(Comparison.ofTotals(
                    "alloc_bytes_per_msg", garbage(samples, Samples.RINGLET), aeron, garbage(samples, aeron)));
        }
        return new Result(measured.name(), rows, samples.latencies());
    }

    /** Over all rounds and both threads: a median would hide the odd allocation. */
    private static double garbage(Samples samples, String contender) {
        return Arrays.stream(samples.of(contender, Slice.ALLOCATED)).sum()
                / Arrays.stream(samples.of(contender, Slice.MESSAGES)).sum();
    }
}
