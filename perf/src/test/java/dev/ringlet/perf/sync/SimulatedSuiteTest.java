package dev.ringlet.perf.sync;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.perf.measure.Comparison;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class SimulatedSuiteTest {
    @Test
    void everyFigureIsLabelledAndIsInTheManual() throws IOException {
        String manual = Files.readString(Path.of("../docs/emulator.md")).replace(",", "");
        for (String name : new SimulatedSuite().cases()) {
            List<Comparison> rows = SimulatedSuite.measure(name);
            assertThat(rows).isNotEmpty().allMatch(row -> row.metric().startsWith("simulated_"));
            String table = manual.substring(manual.indexOf("`" + name + "`")).split("\n\n", -1)[1];
            for (Comparison row : rows) {
                assertThat(table).as(row.metric()).contains(cell(row.value()), cell(row.peerValue()));
            }
        }
    }

    private static String cell(double cycles) {
        return String.format(Locale.ROOT, "| %.1f |", cycles).replace(".0 ", " ");
    }
}
