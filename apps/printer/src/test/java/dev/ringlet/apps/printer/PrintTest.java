package dev.ringlet.apps.printer;

import static dev.ringlet.apps.printer.Print.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.ringlet.deploy.DeploymentException;
import dev.ringlet.deploy.Run;
import dev.ringlet.deploy.RunException;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole deployment. */
class PrintTest {
    @TempDir
    Path folder;

    @Test
    void theSampleGivesOneReportAtAnySpeedAndInAnyPlacement() throws Exception {
        Print print = new Print(folder);
        String report = print.finish();

        assertThat(number(report, "moves")).isEqualTo(35);
        assertThat(number(report, "filament_mm")).isCloseTo(4 + 3.38 + 3.24 + 3.09 + 20 * 2.94, within(0.005));
        assertThat(report).contains("\"position\": {\"x\": 0.0000, \"y\": 100.0000, \"z\": 15.0000}");
        assertThat(number(report, "steps", "y")).isEqualTo(100 * (100 + 4 * (11.5 + 11 + 10.5 + 20 * 10)));
        assertThat(print.output).anyMatch(line -> line.contains("Printed 35 moves with 72.51 mm"));
        assertThat(print.output).noneMatch(line -> line.contains("Stopped"));

        assertThat(new Print(folder).singleProcess().set("speed", 300).finish()).isEqualTo(report);
    }

    @Test
    void stoppingDiscardsTheQueuedWork() throws Exception {
        Print print = new Print(folder).set("speed", 1).gcode("G2 I90 F60\n".repeat(20_000));
        try (Run run = print.start()) {
            await().atMost(Print.PATIENCE).until(() -> print.output.toString().contains("hotend 20/0"));
            run.stop();
            assertThat(run.await(Print.PATIENCE)).isTrue();
        }
        assertThat(print.output)
                .filteredOn(line -> !line.contains("hotend"))
                .singleElement()
                .asString()
                .contains("Stopped before the end");
        assertThat(print.report).doesNotExist();
    }

    @Test
    void anEmptyFileIsAPrintOfNoMoves() throws Exception {
        Print print = new Print(folder).singleProcess().gcode("");
        assertThat(number(print.finish(), "moves")).isZero();
        assertThat(print.output).anyMatch(line -> line.contains("no moves"));
    }

    @Test
    void warnsOnceOfATemperatureOutOfReach() throws Exception {
        Print print = new Print(folder).singleProcess().gcode("G28\nM109 S900\nG1 X5");
        assertThat(number(print.finish(), "position", "x")).isEqualTo(5);
        assertThat(print.output)
                .filteredOn(line -> line.contains("line 2: the heater cannot reach 900"))
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"G1 X1.2.3, malformed number 'X1.2.3'", "G1 X99999, X would go 99999 mm", "G\1X, this is not a text"})
    void aBadLineFailsTheRunWithItsPlace(String line, String reason) throws IOException {
        Print print = new Print(folder).singleProcess().gcode("; start\nG28\n" + line + "\nG1 X1\n");
        assertThatThrownBy(print::finish)
                .isInstanceOf(RunException.class)
                .hasMessageContaining("job.gcode:3: " + reason);
        assertThat(print.report).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "file, missing.gcode, a G-code file that exists",
        "file, src, not a folder",
        "speed, fast, or max",
        "speed, 0, above 0",
        "speed, NaN, above 0",
        "report, missing/report.json, create the folder",
        "report, src, not a folder"
    })
    void aBadSettingIsRefusedBeforeAnythingStarts(String name, String value, String remedy) throws IOException {
        assertThatThrownBy(new Print(folder).set(name, value)::load)
                .isInstanceOf(DeploymentException.class)
                .hasMessageContainingAll(value, remedy);
    }
}
