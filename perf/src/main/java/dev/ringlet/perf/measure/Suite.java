package dev.ringlet.perf.measure;

import java.io.IOException;
import java.util.List;

/** A group of cases. */
public interface Suite {
    List<String> cases();

    List<Comparison> measure(String name, Bench bench) throws IOException, InterruptedException;
}
