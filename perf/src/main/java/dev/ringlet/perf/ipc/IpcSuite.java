package dev.ringlet.perf.ipc;

import dev.ringlet.deploy.Deployment;
import dev.ringlet.perf.measure.Bench;
import dev.ringlet.perf.measure.Comparison;
import dev.ringlet.perf.measure.Samples;
import dev.ringlet.perf.measure.Slice;
import dev.ringlet.perf.measure.Suite;
import dev.ringlet.perf.peer.PeerFiles;
import dev.ringlet.transport.ChannelKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** One case for each kind of channel, each in a fresh pair of processes that also hosts the peers. */
public final class IpcSuite implements Suite {
    /** Enough that a stream is not paced by its acknowledgements, and small enough to stay in a core's cache. */
    private static final int CAPACITY = 8192;

    private static final int CALL_CAPACITY = 1024;

    @Override
    public List<String> cases() {
        return List.of("call", "packet", "scalar", "state", "message");
    }

    @Override
    public List<Comparison> measure(String name, Bench bench) throws IOException, InterruptedException {
        ChannelKind kind = ChannelKind.valueOf(name.toUpperCase(Locale.ROOT));
        try (PeerFiles peers = PeerFiles.create(bench.folder())) {
            bench.run(deployment(kind, bench));
        }
        Samples samples = bench.samples();
        List<Comparison> rows = new ArrayList<>();
        for (String metric : List.of(Slice.RTT_P50, Slice.RTT_P99, Slice.THROUGHPUT)) {
            for (Peer peer : Peer.values()) {
                if (peer.streams || !metric.equals(Slice.THROUGHPUT)) {
                    rows.add(samples.compare(metric, peer.label));
                }
            }
        }
        String aeron = Peer.AERON.label;
        rows.add(Comparison.ofTotals(
                "alloc_bytes_per_msg", garbage(samples, Samples.RINGLET), aeron, garbage(samples, aeron)));
        return rows;
    }

    /** Over all rounds and both threads: a median would hide the odd allocation. */
    private static double garbage(Samples samples, String contender) {
        return Arrays.stream(samples.of(contender, Slice.ALLOCATED)).sum()
                / Arrays.stream(samples.of(contender, Slice.MESSAGES)).sum();
    }

    private static Deployment deployment(ChannelKind kind, Bench bench) {
        Deployment.Builder builder = bench.pinnedPair()
                .actor(
                        "ping",
                        Pinger.class,
                        actor -> bench.timing(actor).process("ping").param("kind", kind.name()))
                .actor(
                        "pong",
                        Ponger.class,
                        actor -> bench.timing(actor).process("pong").param("kind", kind.name()))
                .channel("ping.turns", "pong.turns")
                .channel("pong.ready", "ping.ready");
        if (kind == ChannelKind.CALL) {
            return builder.channel(
                            channel -> channel.from("ping.out").to("pong.in").capacity(CALL_CAPACITY))
                    .build();
        }
        int capacity = kind == ChannelKind.STATE ? 4 : CAPACITY;
        return builder.channel(channel ->
                        channel.from("ping.out").to("pong.in").kind(kind).capacity(capacity))
                .channel(channel ->
                        channel.from("pong.out").to("ping.in").kind(kind).capacity(capacity))
                .build();
    }
}
