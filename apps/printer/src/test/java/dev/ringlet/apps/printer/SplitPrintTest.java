package dev.ringlet.apps.printer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.deploy.Deployment;
import dev.ringlet.deploy.Run;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SplitPrintTest {
    private final List<String> output = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    @Test
    void twoHostsGiveTheReportOfOne() throws Exception {
        Path report = folder.resolve("split.json");
        Map<String, String> sets = Map.of(
                "speed", "max", "report", report.toString(), "desk", freeAddress(9_000), "machine", freeAddress(9_500));

        try (Run desk = start("desk", sets);
                Run machine = start("machine", sets)) {
            assertThat(desk.await(Print.PATIENCE) && machine.await(Print.PATIENCE))
                    .as("ended, after %s", output)
                    .isTrue();
        }

        assertThat(report).hasContent(new Print(folder).singleProcess().finish());
        assertThat(output).anyMatch(line -> line.endsWith("host desk is connected"));
    }

    private Run start(String host, Map<String, String> sets) {
        return Run.of(Deployment.load(Path.of("split.yaml"), sets, host))
                .directory(folder.resolve(host))
                .singleProcess()
                .output(output::add)
                .start();
    }

    /** Below the ports that the kernel hands out, so that no socket of the first host takes that of the second. */
    private static String freeAddress(int from) throws IOException {
        for (int port = from; ; port++) {
            try (DatagramSocket socket = new DatagramSocket(port, InetAddress.getLoopbackAddress())) {
                return "127.0.0.1:" + port;
            } catch (BindException taken) { // The next may be free.
            }
        }
    }
}
