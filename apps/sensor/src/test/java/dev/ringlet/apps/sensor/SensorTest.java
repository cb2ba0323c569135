package dev.ringlet.apps.sensor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.deploy.Deployment;
import dev.ringlet.deploy.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SensorTest {
    @Test
    void aPlainProgramAndAnActorExchangeMessages(@TempDir Path scratch) throws IOException, InterruptedException {
        Path folder = scratch.resolve("mcapi");
        Path printed = scratch.resolve("printed");
        List<String> output = new CopyOnWriteArrayList<>();
        Deployment deployment =
                Deployment.load(Path.of("sensor.yaml"), Map.of("folder", folder.toString(), "target", "19"));
        Process sensor = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Sensor.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(printed.toFile())
                .start();
        try (Run run = Run.of(deployment)
                .directory(scratch.resolve("run"))
                .output(output::add)
                .start()) {
            assertThat(sensor.waitFor(1, TimeUnit.MINUTES)).isTrue();
            assertThat(printed).content().contains("The room is at 19.0 degrees.");
            assertThat(run.await(Duration.ofMinutes(1))).isTrue();
        } finally {
            sensor.destroyForcibly().waitFor();
        }
        assertThat(output).anyMatch(line -> line.endsWith("thermostat: Answered 100 readings."));
        assertThat(folder).doesNotExist();
    }
}
