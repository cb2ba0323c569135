package dev.ringlet.apps.printer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ringlet.deploy.Deployment;
import dev.ringlet.deploy.Run;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** A run of serve.yaml as it is shipped, and the host that talks to it. */
final class Serving implements AutoCloseable {
    final List<String> output = new CopyOnWriteArrayList<>();
    final Run run;

    private final Path report;
    private final Socket socket;
    private final BufferedReader in;

    Serving(Path parent, String speed, boolean singleProcess) throws IOException {
        Path folder = Files.createTempDirectory(parent, "serve");
        report = folder.resolve("report.json");
        Map<String, String> sets = Map.of("port", "0", "speed", speed, "report", report.toString());
        Run.Starter starter = Run.of(Deployment.load(Path.of("serve.yaml"), sets))
                .directory(folder.resolve("run"))
                .output(output::add);
        run = (singleProcess ? starter.singleProcess() : starter).start();
        try (Socket probe = connect("reprap")) { // It must not end the job.
            probe.getOutputStream().write("hello?\n".getBytes(UTF_8));
        }
        socket = connect("reprap");
        in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        assertThat(in.readLine()).isEqualTo("start");
    }

    Socket connect(String bridge) throws IOException {
        String line = await().atMost(Print.PATIENCE)
                .pollInterval(Duration.ofMillis(5))
                .until(
                        () -> output.stream()
                                .filter(each -> each.contains(bridge + ": listening"))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
        Socket connection = new Socket(
                InetAddress.getLoopbackAddress(), Integer.parseInt(line.substring(line.lastIndexOf(':') + 1)));
        connection.setSoTimeout((int) Print.PATIENCE.toMillis());
        connection.setTcpNoDelay(true);
        return connection;
    }

    static String numbered(long number, String command) {
        String line = "N" + number + " " + command;
        return line + "*" + line.chars().reduce(0, (sum, next) -> sum ^ next);
    }

    void send(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
    }

    /** Everything up to and including the next {@code ok}. */
    String answer() throws IOException {
        String line = in.readLine();
        return line.startsWith("ok") ? line : line + "\n" + answer();
    }

    boolean hasAnswer() throws IOException {
        return in.ready();
    }

    String ask(String line) throws IOException {
        send(line + "\n");
        return answer();
    }

    /** The body of the response. */
    String http(String request, String body) throws IOException {
        try (Socket web = connect("web")) {
            String head = request + " HTTP/1.0\r\nContent-Length: " + body.length() + "\r\n\r\n";
            web.getOutputStream().write((head + body).getBytes(UTF_8));
            String response = new String(web.getInputStream().readAllBytes(), UTF_8);
            return response.substring(response.indexOf('{'));
        }
    }

    /** Leaves, and returns the report. */
    String finish() throws IOException, InterruptedException {
        socket.close();
        assertThat(run.await(Print.PATIENCE)).as("ended, after %s", output).isTrue();
        return Files.readString(report);
    }

    @Override
    public void close() throws IOException {
        socket.close();
        run.close();
    }
}
