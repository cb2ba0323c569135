package dev.ringlet.apps.hello;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.deploy.Deployment;
import dev.ringlet.deploy.Run;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HelloTest {
    @Test
    void greetsThreeTimesAcrossProcesses(@TempDir Path folder) throws InterruptedException {
        List<String> output = new CopyOnWriteArrayList<>();
        Deployment hello = Deployment.load(Path.of("hello.yaml"), Map.of("name", "Zoë"));
        try (Run run = Run.of(hello).directory(folder).output(output::add).start()) {
            assertThat(run.await(Duration.ofMinutes(1))).isTrue();
        }
        assertThat(output)
                .startsWith(
                        "[right] listener: Hello, Zoë! (1)",
                        "[right] listener: Hello, Zoë! (2)",
                        "[right] listener: Hello, Zoë! (3)");
    }
}
