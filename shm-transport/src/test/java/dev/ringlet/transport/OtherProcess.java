package dev.ringlet.transport;

import dev.ringlet.message.MessageType;
import dev.ringlet.message.flyweight.Window;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A JVM that plays one part on a channel. */
final class OtherProcess implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Process process;

    OtherProcess(Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                OtherProcess.class.getName()));
        List.of(arguments).forEach(argument -> command.add(argument.toString()));
        process = new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    String readLine() throws IOException {
        return process.inputReader().readLine();
    }

    void signal(String name) throws IOException, InterruptedException {
        new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                .start()
                .waitFor(10, TimeUnit.SECONDS);
    }

    /** Kills it. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().orTimeout(10, TimeUnit.SECONDS).join();
    }

    static MessageType<Window, Window> typeFor(ChannelKind kind) {
        return kind == ChannelKind.SCALAR ? Numbered.WORD : Numbered.LONG;
    }

    public static void main(String[] args) throws Exception {
        ChannelKind kind = ChannelKind.valueOf(args[2]);
        MessageType<Window, Window> type = typeFor(kind);
        long count = Long.parseLong(args[3]);
        try (Channel channel = Channel.open(Path.of(args[1]))) {
            switch (args[0]) {
                case "send" -> {
                    int me = Integer.parseInt(args[4]);
                    Sender<Window> sender = channel.sender(type, me, 0);
                    for (long i = 0; i < count && sender.awaitRoom(PATIENCE); i++) {
                        Numbered.send(sender, type, 2 * i + me);
                    }
                }
                case "write" -> {
                    StateWriter<Window> writer = channel.stateWriter(type);
                    for (long i = 1; i <= count; i++) {
                        Numbered.write(writer.claim(), type, i);
                        writer.commit();
                    }
                }
                case "serve" -> {
                    Server<Window, Window> server = channel.server(type, type);
                    CallHandler<Window, Window> negate =
                            (request, reply) -> Numbered.write(reply, type, -Numbered.read(request, type));
                    while (server.receive(negate, PATIENCE)) {}
                }
                default -> {
                    Sender<Window> sender = channel.sender(type);
                    for (long i = 0; i < count; i++) {
                        Numbered.send(sender, type, i);
                    }
                    sender.claim().putLong(0, -1);
                    // Opening and closing the file again must not cost this process its lease.
                    Channel.open(Path.of(args[1])).close();
                    System.out.println("claimed");
                    System.in.read();
                }
            }
        }
    }
}
