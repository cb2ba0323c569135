package dev.ringlet.perf.jitter;

import dev.ringlet.deploy.Deployment;
import dev.ringlet.deploy.ThreadOptions.Idle;
import dev.ringlet.perf.measure.Bench;
import dev.ringlet.perf.measure.Comparison;
import dev.ringlet.perf.measure.Samples;
import dev.ringlet.perf.measure.Suite;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A {@link Metronome} on a thread that sleeps between its periods, and on one that spins. */
public final class JitterSuite implements Suite {
    @Override
    public List<String> cases() {
        return List.of("sleep", "spin");
    }

    @Override
    public List<Comparison> measure(String name, Bench bench) throws IOException, InterruptedException {
        bench.run(Deployment.named("bench")
                .process("main", Bench.pinned(bench.pongCpu(), Idle.valueOf(name.toUpperCase(Locale.ROOT))))
                .actor("metronome", Metronome.class, bench::timing)
                .build());
        Samples samples = bench.samples();
        return Stream.of(Metronome.LATE_P50, Metronome.LATE_P99, Metronome.LATE_MAX)
                .map(metric -> samples.compare(metric, Metronome.EXECUTOR))
                .toList();
    }
}
