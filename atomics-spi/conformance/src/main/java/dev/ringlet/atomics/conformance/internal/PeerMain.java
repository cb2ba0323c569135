package dev.ringlet.atomics.conformance.internal;

import dev.ringlet.atomics.Atomics;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.StringTokenizer;

/** The other process of a trial: {@code PeerMain PROVIDER DIRECTORY}. It reads lines of {@code ORDER STEP BANK}. */
final class PeerMain {
    static final String ANSWER = "ringlet-conform: ";
    static final String BEGUN = "begun";
    static final String DONE = "done";

    enum Order {
        ONCE,
        /** Until {@link Work#stop}. */
        REPEAT
    }

    private PeerMain() {}

    public static void main(String[] args) {
        // It may be stuck in the device when the kit is killed.
        ProcessHandle.current().parent().ifPresent(kit -> {
            var unused = kit.onExit().thenRun(() -> Runtime.getRuntime().halt(1));
        });
        Path directory = Path.of(args[1]);
        try (Atomics atomics = Atomics.open(args[0], directory)) {
            Work work = new Work(atomics, directory);
            BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            for (String line; (line = orders.readLine()) != null; ) {
                StringTokenizer words = new StringTokenizer(line);
                obey(
                        work,
                        Order.valueOf(words.nextToken()),
                        Work.Step.valueOf(words.nextToken()),
                        Integer.parseInt(words.nextToken()));
            }
        } catch (IOException | RuntimeException | AssertionError e) {
            answer(e instanceof AssertionError ? "" + e.getMessage() : "it threw " + e);
        }
    }

    private static void obey(Work work, Order order, Work.Step step, int bank) {
        answer(BEGUN);
        do {
            work.take(step, bank);
            work.countPeerRound();
        } while (order == Order.REPEAT && !work.isStopped());
        answer(DONE);
    }

    private static void answer(String text) {
        System.out.println(ANSWER + text);
    }
}
