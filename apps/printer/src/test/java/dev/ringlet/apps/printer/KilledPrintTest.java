package dev.ringlet.apps.printer;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class KilledPrintTest {
    @Test
    void theShippedDeploymentTakesFiftyKillsAndWritesTheSameReport(@TempDir Path folder) throws Exception {
        String undisturbed = new Print(folder).finish();
        Killer killer = new Killer(1, Duration.ofMillis(500));
        // Slow enough that the print outlasts the kills.
        assertThat(killer.disturb(new Print(folder).set("speed", 15), 50, undisturbed))
                .isGreaterThanOrEqualTo(50);
    }
}
