package dev.ringlet.apps.printer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.deploy.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Sends SIGKILL to a print's workers at seeded moments, whether they are running, starting or recovering. */
final class Killer {
    private final Random random;
    private final int longestPauseMillis;

    Killer(long seed, Duration longestPause) {
        random = new Random(seed);
        longestPauseMillis = (int) longestPause.toMillis();
    }

    /** Runs the print, killing until it has had so many kills or ends, and checks its report. Returns the kills. */
    int disturb(Print print, int kills, String undisturbed) throws IOException, InterruptedException {
        try (Run run = print.start()) {
            while (deaths(print) < kills && !run.await(Duration.ofMillis(random.nextInt(longestPauseMillis)))) {
                List<ProcessHandle> workers = ProcessHandle.current()
                        .children()
                        .filter(child -> child.info()
                                .commandLine()
                                .orElse("")
                                .contains(run.directory().toString()))
                        .sorted(Comparator.comparing(
                                child -> child.info().commandLine().orElse("")))
                        .toList();
                if (!workers.isEmpty()) {
                    workers.get(random.nextInt(workers.size())).destroyForcibly();
                }
            }
            assertThat(run.await(Print.PATIENCE))
                    .as("ended, after %s", print.output)
                    .isTrue();
        }
        assertThat(Files.readString(print.report)).isEqualTo(undisturbed);
        return deaths(print);
    }

    private static int deaths(Print print) {
        return (int) print.output.stream()
                .filter(line -> line.endsWith("SIGKILL; restarting"))
                .count();
    }
}
