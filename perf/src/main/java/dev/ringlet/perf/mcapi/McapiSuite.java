package dev.ringlet.perf.mcapi;

import dev.ringlet.perf.measure.Bench;
import dev.ringlet.perf.measure.Comparison;
import dev.ringlet.perf.measure.Suite;
import java.io.IOException;
import java.util.List;

public final class McapiSuite implements Suite {
    @Override
    public List<String> cases() {
        return List.of();
    }

    @Override
    public List<Comparison> measure(String name, Bench bench) throws IOException, InterruptedException {
        throw new UnsupportedOperationException();
    }
}
