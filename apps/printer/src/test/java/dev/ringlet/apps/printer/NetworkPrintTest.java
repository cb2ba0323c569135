package dev.ringlet.apps.printer;

import static dev.ringlet.apps.printer.Print.number;
import static dev.ringlet.apps.printer.Serving.numbered;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkPrintTest {
    @TempDir
    Path folder;

    @Test
    void answersAsMarlinDoesAndSurvivesBadCommands() throws Exception {
        try (Serving printer = new Serving(folder, "max", true)) {
            assertThat(printer.ask("\uFEFF; a comment\r\n\r\nm105\r")).isEqualTo("ok T:20.00 /0.00 B:20.00 /0.00");
            assertThat(printer.ask("M115 U3.11")).startsWith("FIRMWARE_NAME:").endsWith("\nok");
            assertThat(printer.ask("M104 S205")).isEqualTo("ok");
            assertThat(printer.ask("M105")).contains(" /205.00 B:");
            assertThat(printer.ask("M117 5*3 = fünfzehn")).isEqualTo("ok");
            assertThat(printer.ask("M117 Bed 200*200")).isEqualTo("ok");
            assertThat(printer.ask("G1 X10 (aside) Y-2.5 E1 ; *0")).isEqualTo("ok");
            assertThat(printer.ask("G1 X1O")).startsWith("Error:malformed number");
            assertThat(printer.ask("G1 X5 Y99999")).startsWith("Error:Y would go");
            assertThat(printer.ask("G2 X50 R1")).startsWith("Error:R is too small");
            assertThat(printer.ask("G92 E0")).isEqualTo("ok");
            assertThat(printer.ask("M114")).isEqualTo("X:10.00 Y:-2.50 Z:0.00 E:0.00\nok");
            assertThat(printer.ask("M400")).isEqualTo("ok");
            assertThat(number(printer.http("GET /position", ""), "x")).isEqualTo(10);
            try (Socket other = printer.connect("reprap")) {
                other.getOutputStream().write("G1 X99\n".getBytes(UTF_8));
                other.shutdownOutput();
                assertThat(other.getInputStream()).hasContent("start\nError:Printer is busy with another host\nok\n");
            }
            assertThat(printer.ask("G1 Z1")).isEqualTo("ok");
            await().atMost(Print.PATIENCE).until(() -> number(printer.http("GET /position", ""), "z") == 1);

            assertThat(printer.ask(numbered(-1, "M110"))).isEqualTo("ok");
            assertThat(printer.ask(numbered(0, "G1 X11"))).isEqualTo("ok");
            assertThat(printer.ask(numbered(1, "G1 X12").replace("X12", "X13")))
                    .isEqualTo("Error:checksum mismatch, Last Line: 0\nResend: 1\nok");
            assertThat(printer.ask(numbered(2, "G1 X14"))).contains("not Last Line Number+1", "Resend: 1");
            assertThat(printer.ask("N1 G1 X15")).contains("No Checksum", "Resend: 1");
            assertThat(printer.ask("M110 N99")).isEqualTo("ok");
            assertThat(printer.ask(numbered(100, "G1 Y3"))).isEqualTo("ok");

            String report = printer.finish();
            assertThat(report)
                    .contains("\"moves\": 4,", "\"x\": 11.0000, \"y\": 3.0000")
                    .doesNotContain("halted");
        }
    }

    @Test
    void aFullQueueWithholdsOkAndAnEmergencyStopOvertakesIt() throws Exception {
        int moves = 5000;
        try (Serving printer = new Serving(folder, "1", true)) {
            printer.send("M104 S200\nG1 X9000 F1\n" + "G1 Y1\nG1 Y2\n".repeat(moves / 2 - 1));
            int accepted = 2 + 256; // One is done, one is in hand, and the rest fill the queue.
            for (int i = 0; i < accepted; i++) {
                assertThat(printer.answer()).isEqualTo("ok");
            }
            await().atMost(Print.PATIENCE).until(() -> number(printer.http("GET /position", ""), "seconds") > 0.2);
            assertThat(printer.hasAnswer()).isFalse();

            printer.send("M112\n");
            for (int i = accepted; i < moves; i++) {
                assertThat(printer.answer()).isEqualTo("ok");
            }
            assertThat(printer.answer()).startsWith("Error:Printer halted");
            assertThat(printer.ask("G1 X0")).startsWith("Error:Printer halted");
            assertThat(number(printer.http("GET /temperature", ""), "hotendTarget"))
                    .isZero();
            assertThat(printer.finish()).contains("\"moves\": 0,", "\"halted\": true");
        }
    }

    @Test
    void aCallPausesTheMachineAndLetsItGoOn() throws Exception {
        try (Serving printer = new Serving(folder, "max", true)) {
            assertThat(number(printer.http("POST /pause", "{\"paused\":true}"), "x"))
                    .isZero();
            printer.ask("G1 X7");
            printer.send("M400\n");
            await().during(Duration.ofMillis(200)).until(() -> !printer.hasAnswer());
            assertThat(number(printer.http("POST /pause", "{\"paused\":false}"), "x"))
                    .isZero();
            assertThat(printer.answer()).isEqualTo("ok");
            assertThat(number(printer.finish(), "position", "x")).isEqualTo(7);
        }
    }

    @Test
    @Tag("long")
    void corruptedLinesAndKilledProcessesChangeNothing() throws Exception {
        List<String> job = Files.readString(Path.of("sample.gcode"))
                .repeat(8)
                .lines()
                .map(line -> line.replaceFirst(";.*", "").strip())
                .filter(line -> !line.isEmpty())
                .toList();
        String expected =
                new Print(folder).gcode(String.join("\n", job)).singleProcess().finish();
        Random random = new Random(5);
        int resends = 0;
        try (Serving printer = new Serving(folder, "max", false)) {
            for (int next = 1, sent = 1; next <= job.size(); sent++) {
                StringBuilder line = new StringBuilder(numbered(next, job.get(next - 1)));
                if (random.nextInt(5) == 0) {
                    int at = random.nextInt(line.length());
                    char flipped = (char) (line.charAt(at) ^ (1 << random.nextInt(3)));
                    line.setCharAt(at, flipped);
                }
                printer.send(line + "\n");
                if (sent % 150 == 0) {
                    // The first has the bridges.
                    Killer.workersOf(printer.run).stream().skip(1).forEach(ProcessHandle::destroyForcibly);
                }
                String answer = printer.answer();
                resends += answer.equals("ok") ? 0 : 1;
                next = answer.equals("ok") ? next + 1 : Integer.parseInt(answer.split("Resend: |\nok", -1)[1]);
            }
            // A silence makes the planner stop the machine, so the time may differ.
            assertThat(withoutTime(printer.finish())).isEqualTo(withoutTime(expected));
            assertThat(printer.output).anyMatch(line -> line.endsWith("SIGKILL; restarting"));
        }
        assertThat(resends).isGreaterThan(40);
    }

    private static String withoutTime(String report) {
        return report.substring(0, report.indexOf("simulated_seconds"));
    }
}
