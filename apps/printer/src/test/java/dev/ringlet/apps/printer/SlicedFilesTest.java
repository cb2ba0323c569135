package dev.ringlet.apps.printer;

import static dev.ringlet.apps.printer.Print.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Real slicers' output, which is kept outside the repository with its right answers. */
@Tag("shared")
@EnabledIfSystemProperty(named = "ringlet.shared", matches = ".+")
class SlicedFilesTest {
    private static final Offset<Double> TOLERANCE = within(0.05);

    @TempDir
    Path folder;

    static Stream<Arguments> expected() throws IOException {
        return Files.readAllLines(shared("expected.tsv")).stream()
                .skip(1)
                .map(row -> Arguments.of((Object[]) row.split("\t", -1)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("expected")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void printsAsExpectedInSeveralProcessesInOneAndUnderFiftyKills(
            String file, long moves, double filament, double x, double y, double z) throws Exception {
        String report = new Print(folder).set("file", shared(file)).finish();

        assertThat(number(report, "moves")).isEqualTo((double) moves);
        assertThat(number(report, "filament_mm")).isCloseTo(filament, TOLERANCE);
        assertThat(number(report, "position", "x")).isCloseTo(x, TOLERANCE);
        assertThat(number(report, "position", "y")).isCloseTo(y, TOLERANCE);
        assertThat(number(report, "position", "z")).isCloseTo(z, TOLERANCE);
        assertThat(new Print(folder).set("file", shared(file)).singleProcess().finish())
                .isEqualTo(report);

        Killer killer = new Killer(file.hashCode(), Duration.ofMillis(700));
        killer.disturb(() -> new Print(folder).set("file", shared(file)), 50, report);
    }

    private static Path shared(String name) {
        return Path.of(System.getProperty("ringlet.shared"), "gcode", name);
    }
}
