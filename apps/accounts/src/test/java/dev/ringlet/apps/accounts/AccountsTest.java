package dev.ringlet.apps.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ringlet.deploy.Deployment;
import dev.ringlet.deploy.DeploymentException;
import dev.ringlet.deploy.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountsTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final List<String> output = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    private static Deployment load(String atomics, String by, int locks) {
        return Deployment.load(Path.of("accounts.yaml"), Map.of("atomics", atomics, "by", by, "locks", "" + locks));
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({
        "cpu, locks, 4",
        "cpu, transactions, 1",
        "jni, locks, 4",
        "mmio:hardlock, locks, 4",
        "mmio:rttm, transactions, 1"
    })
    void theTotalHoldsUnderKills(String atomics, String by, int locks) throws InterruptedException {
        survive(load(atomics, by, locks), 12);
    }

    /** The auditor fails the run if the total is ever wrong. */
    private void survive(Deployment deployment, int kills) throws InterruptedException {
        SplittableRandom random = new SplittableRandom(kills);
        try (Run run = Run.of(deployment)
                .directory(folder.resolve("run"))
                .output(output::add)
                .start()) {
            awaitMoreTransfers(run);
            while (lines("SIGKILL; restarting").size() < kills && !run.await(Duration.ofMillis(random.nextInt(400)))) {
                List<ProcessHandle> workers = ProcessHandle.current()
                        .children()
                        .filter(child -> isWorker(child, run))
                        .toList();
                if (!workers.isEmpty()) {
                    workers.get(random.nextInt(workers.size())).destroyForcibly();
                }
            }
            awaitMoreTransfers(run);
            run.stop();
            assertThat(run.await(PATIENCE)).isTrue();
        }
        assertThat(lines("Total")).allMatch(line -> line.contains("Total 12000:") && !line.contains(" -"));
    }

    /** A child that is killed while the JDK is still launching it would count as a failure to start. */
    private static boolean isWorker(ProcessHandle child, Run run) {
        try {
            return Files.readString(Path.of("/proc/" + child.pid() + "/cmdline"))
                    .contains(run.directory().toString());
        } catch (IOException gone) {
            return false;
        }
    }

    private void awaitMoreTransfers(Run run) {
        int before = lines("Total").size();
        await().atMost(PATIENCE)
                .until(() -> run.await(Duration.ZERO)
                        || lines("Total").stream()
                                        .skip(before)
                                        .map(line -> line.substring(line.indexOf("Total")))
                                        .distinct()
                                        .count()
                                > 1);
    }

    private List<String> lines(String containing) {
        return output.stream().filter(line -> line.contains(containing)).toList();
    }

    @Test
    void askingForWhatTheProviderLacksFailsTheCheck() {
        assertThatThrownBy(() -> load("jni", "transactions", 1))
                .isInstanceOf(DeploymentException.class)
                .hasMessageMatching("accounts.yaml:\\d+: in actor 'north', 'gains' .* jni has no transactions; .*");
    }
}
