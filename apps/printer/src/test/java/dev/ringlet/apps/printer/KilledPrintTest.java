package dev.ringlet.apps.printer;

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
        // Slow enough that one print usually outlasts the kills.
        killer.disturb(() -> new Print(folder).set("speed", 18), 50, undisturbed);
    }
}
