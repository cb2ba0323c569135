package dev.ringlet.apps.printer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.deploy.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;

/** Sends SIGKILL to a print's workers at seeded moments, whether they are running, starting or recovering. */
final class Killer {
    private final Random random;
    private final int longestPauseMillis;

    Killer(long seed, Duration longestPause) {
        random = new Random(seed);
        longestPauseMillis = (int) longestPause.toMillis();
    }

    /** Runs as many prints as it takes to make so many kills, and checks each report. */
    void disturb(Callable<Print> prints, int kills, String undisturbed) throws Exception {
        for (int made = 0; made < kills; ) {
            made += disturbOne(prints.call(), kills - made, undisturbed);
        }
    }

    private int disturbOne(Print print, int kills, String undisturbed) throws IOException, InterruptedException {
        try (Run run = print.start()) {
            while (deaths(print) < kills && !run.await(Duration.ofMillis(random.nextInt(longestPauseMillis)))) {
                List<ProcessHandle> workers = workersOf(run);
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

    /** In the order of their processes. */
    static List<ProcessHandle> workersOf(Run run) {
        return ProcessHandle.current()
                .children()
                .map(child -> Map.entry(commandLine(child), child))
                .filter(child -> child.getKey().contains(run.directory().toString()))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }

    /** The JDK's stops at 4 KiB, which is within the class path. */
    private static String commandLine(ProcessHandle process) {
        try {
            return Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"));
        } catch (IOException gone) {
            return "";
        }
    }

    private static int deaths(Print print) {
        return (int) print.output.stream()
                .filter(line -> line.endsWith("SIGKILL; restarting"))
                .count();
    }
}
