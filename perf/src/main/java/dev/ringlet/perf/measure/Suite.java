package dev.ringlet.perf.measure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A group of cases, each of which has a bench to itself. */
public interface Suite extends Benchmark {
    List<Comparison> measure(String name, Bench bench) throws IOException, InterruptedException;

    @Override
    default List<Result> measureAll(List<String> names, boolean quick) throws IOException, InterruptedException {
        List<Result> results = new ArrayList<>();
        for (String name : names) {
            System.err.println("ringlet: measuring " + name);
            try (Bench bench = Bench.open(quick)) {
                List<Comparison> rows = measure(name, bench);
                results.add(new Result(name, rows, bench.samples().latencies()));
            }
        }
        return results;
    }
}
