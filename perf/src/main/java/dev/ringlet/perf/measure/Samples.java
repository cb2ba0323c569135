package dev.ringlet.perf.measure;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Each round's value, by contender and metric. Actors hand them to the harness in files. */
public final class Samples {
    public static final String RINGLET = "ringlet";

    private static final String SUFFIX = ".samples";

    private record Sample(String contender, String metric, double value) {}

    private final List<Sample> samples = new ArrayList<>();

    public void add(String contender, String metric, double value) {
        samples.add(new Sample(contender, metric, value));
    }

    public double[] of(String contender, String metric) {
        return samples.stream()
                .filter(sample ->
                        sample.contender().equals(contender) && sample.metric().equals(metric))
                .mapToDouble(Sample::value)
                .toArray();
    }

    public Comparison compare(String metric, String peer) {
        return Comparison.ofRounds(metric, of(RINGLET, metric), peer, of(peer, metric));
    }

    void save(Path folder, String name) throws IOException {
        Files.write(
                folder.resolve(name + SUFFIX),
                samples.stream()
                        .map(sample -> sample.contender() + " " + sample.metric() + " " + sample.value())
                        .toList());
    }

    static Samples loadAll(Path folder) throws IOException {
        Samples all = new Samples();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*" + SUFFIX)) {
            for (Path file : files) {
                for (String line : Files.readAllLines(file)) {
                    String[] words = line.split(" ", 3);
                    all.add(words[0], words[1], Double.parseDouble(words[2]));
                }
            }
        }
        return all;
    }
}
