package dev.ringlet.apps.printer;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ringlet.apps.printer.machine.Outcome;
import dev.ringlet.apps.printer.machine.Position;
import dev.ringlet.netty.Frame;
import dev.ringlet.netty.Link;
import dev.ringlet.testkit.InterleavedTest;
import dev.ringlet.testkit.SimulatedTest;
import dev.ringlet.testkit.Simulation;
import dev.ringlet.testkit.Testkit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

class SimulatedPrintTest {
    private static Testkit.WholeDeployment printer(Testkit kit) {
        return kit.deployment(Path.of("print.yaml")).watch("motion.outcome");
    }

    @Tag("long")
    @SimulatedTest
    void printsForAnHourAtTheMachinesOwnSpeed(Testkit kit, @TempDir Path folder) throws IOException {
        String square = "G1 X100 Y0 E1\nG1 X100 Y100 E1\nG1 X0 Y100 E1\nG1 X0 Y0 E1\n";
        Path job = Files.writeString(folder.resolve("long.gcode"), "G28\nM83\nG1 F3000\n" + square.repeat(1000));
        Simulation printer = printer(kit).set("file", job).set("speed", 1).start();

        printer.advance(Duration.ofHours(1));

        Position position = printer.latest("position", Position.class);
        assertThat(position.seconds()).isCloseTo(3600, within(1.0));
        assertThat(position.moves()).isBetween(1700L, 1800L); // Each takes 2 s, and a little to speed up.
        assertThat(printer.log()).hasSizeGreaterThanOrEqualTo(3600);
        assertThat(printer.actor("motion").overruns()).isZero();
    }

    @SimulatedTest
    void theTestStandsInForTheNetwork(Testkit kit) {
        Simulation printer = kit.deployment(Path.of("serve.yaml")).start();
        Link link = new Link(1, Link.Event.DATA);

        printer.send("reprap.received", new Frame(link, "M105".getBytes(US_ASCII)));

        assertThat(printer.take("reprap.send", Replies.Speech.class))
                .anyMatch(reply -> reply.data().startsWith("ok T:"));
    }

    @InterleavedTest(5)
    void crashesLeaveThePrintAsItWas(Testkit kit) {
        Simulation calm = printer(kit).start();
        calm.advanceUntil(calm::hasEnded, Duration.ofMinutes(1));

        Simulation troubled = printer(kit).start();
        do {
            for (String actor : List.of("host", "parser", "controller", "motion", "display")) {
                troubled.actor(actor).crashInNextCall();
            }
            troubled.advance(Duration.ofMillis(300));
        } while (!troubled.hasEnded() && troubled.now().toMinutes() < 1);

        assertThat(troubled.actor("motion").restarts()).isGreaterThan(5);
        assertThat(troubled.take("outcome", Outcome.class)).hasSize(1).isEqualTo(calm.take("outcome", Outcome.class));
    }
}
