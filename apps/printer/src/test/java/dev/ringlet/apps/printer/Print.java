package dev.ringlet.apps.printer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.deploy.Deployment;
import dev.ringlet.deploy.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** A run of print.yaml as it is shipped, at full speed unless it is told otherwise. */
final class Print {
    static final Duration PATIENCE = Duration.ofSeconds(90);

    final List<String> output = new CopyOnWriteArrayList<>();
    final Path report;

    private final Path folder;
    private final Map<String, String> sets = new HashMap<>();
    private boolean singleProcess;

    Print(Path parent) throws IOException {
        folder = Files.createTempDirectory(parent, "print");
        report = folder.resolve("report.json");
        sets.put("report", report.toString());
        sets.put("speed", "max");
    }

    Print set(String name, Object value) {
        sets.put(name, value.toString());
        return this;
    }

    Print gcode(String text) throws IOException {
        return set("file", Files.writeString(folder.resolve("job.gcode"), text));
    }

    Print singleProcess() {
        singleProcess = true;
        return this;
    }

    Deployment load() {
        return Deployment.load(Path.of("print.yaml"), sets);
    }

    Run start() {
        Run.Starter starter = Run.of(load()).directory(folder.resolve("run")).output(output::add);
        return (singleProcess ? starter.singleProcess() : starter).start();
    }

    /** Runs to the end and returns the report. */
    String finish() throws IOException, InterruptedException {
        try (Run run = start()) {
            assertThat(run.await(PATIENCE)).as("ended, after %s", output).isTrue();
        }
        return Files.readString(report);
    }

    /** A number from a report. JSON is YAML, whose parser is at hand. */
    static double number(String report, String... path) {
        Object node = new Load(LoadSettings.builder().build()).loadFromString(report);
        for (String key : path) {
            node = ((Map<?, ?>) node).get(key);
        }
        return ((Number) node).doubleValue();
    }
}
