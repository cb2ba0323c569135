package dev.ringlet.journal.internal.tape;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.atomics.Atomics;
import dev.ringlet.journal.internal.format.Entry;
import dev.ringlet.journal.internal.format.Kind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TapeTest {
    private static final int BYTES = 4096;

    private Path file;
    private Atomics cpu;

    @BeforeEach
    void open(@TempDir Path folder) {
        file = folder.resolve("tape");
        cpu = Atomics.open("cpu", folder);
    }

    @AfterEach
    void close() {
        cpu.close();
    }

    private Pen pen() {
        return new Pen(new Tape(file, cpu));
    }

    private static List<String> drain(Tape tape) {
        List<String> read = new ArrayList<>();
        tape.refresh();
        for (Entry entry; (entry = tape.peek()) != null; tape.skip()) {
            read.add(entry.kind() == Kind.GAP ? "gap" : entry.text());
        }
        tape.release(0);
        return read;
    }

    private static String text(int number) {
        return number + "x".repeat(number * 37 % 200);
    }

    @Test
    void aHeldWriterLosesNothing() {
        Tape tape = Tape.create(file, cpu, 0, BYTES, Long.MAX_VALUE);
        List<String> sent = IntStream.range(0, 1000).mapToObj(TapeTest::text).toList();
        Pen pen = pen();
        CompletableFuture<Void> writer =
                CompletableFuture.runAsync(() -> sent.forEach(text -> pen.write(Kind.INFO, 0, 0, 0, text)));
        List<String> read = new ArrayList<>();
        while (!writer.isDone()) {
            read.addAll(drain(tape));
        }
        read.addAll(drain(tape));
        assertThat(read).isEqualTo(sent);
    }

    @Test
    void whateverIsDroppedLiesBehindAMarkThroughAnyNumberOfLives() {
        Tape tape = Tape.create(file, cpu, 0, BYTES, 0);
        Random random = new Random(1);
        Pen pen = pen();
        List<String> read = new ArrayList<>();
        for (int number = 0; number < 20_000; number++) {
            pen.write(Kind.INFO, 0, 0, 0, text(number));
            pen = random.nextInt(100) == 0 ? pen() : pen;
            read.addAll(random.nextInt(20) == 0 ? drain(tape) : List.of());
        }
        int next = 0;
        boolean marked = false;
        for (String entry : read) {
            if (!entry.equals("gap")) {
                int number = Integer.parseInt(entry.replace("x", ""));
                assertThat(entry).isEqualTo(text(number));
                assertThat(Integer.signum(number - next)).isEqualTo(marked ? 1 : 0);
                next = number + 1;
            }
            marked = entry.equals("gap");
        }
        assertThat(read).contains("gap").hasSizeGreaterThan(5000);
    }

    @Test
    void aGapOrANewPartCallsForOneCheckpoint() {
        Tape tape = Tape.create(file, cpu, 0, BYTES, 1_000_000);
        Pen pen = pen();
        IntStream.range(0, BYTES).forEach(i -> pen.write(Kind.CLOCK, 0, i));
        assertThat(pen.wantsCheckpoint()).isFalse();
        assertThat(drain(tape)).endsWith("gap");
        pen.write(Kind.COMMIT, 0, 1);
        assertThat(List.of(pen.wantsCheckpoint(), pen.wantsCheckpoint())).containsExactly(true, false);
        tape.release(1);
        assertThat(List.of(pen.wantsCheckpoint(), pen.wantsCheckpoint())).containsExactly(true, false);
    }
}
