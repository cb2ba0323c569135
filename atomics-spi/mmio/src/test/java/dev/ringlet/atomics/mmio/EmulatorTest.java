package dev.ringlet.atomics.mmio;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ringlet.atomics.Atomics;
import dev.ringlet.atomics.AtomicsException;
import dev.ringlet.atomics.Core;
import dev.ringlet.atomics.TransactionalMemory;
import dev.ringlet.atomics.mmio.internal.Variant;
import dev.ringlet.atomics.mmio.internal.emulator.Connection;
import dev.ringlet.atomics.mmio.internal.emulator.Emulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@SuppressWarnings("try") // A host is only there to be closed.
class EmulatorTest {
    @Test
    void aHostReportsItsCounters(@TempDir Path folder) throws Exception {
        List<String> notices = new ArrayList<>();
        try (AutoCloseable host = Atomics.host("mmio:async", folder, notices::add);
                Connection connection = new Connection(folder)) {
            Core core = driver(connection, 3);
            core.acquire(0);
            core.release(0);
        }
        assertThat(notices).containsExactly("emulated mmio:async: 1 reads, 1 writes, 6 cycles, 4 stalled cycles");
    }

    @Test
    void aDriverFailsWhenTheEmulatorIsKilled(@TempDir Path folder) throws Exception {
        Process emulator = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Alone.class.getName(),
                        folder.toString())
                .start();
        try {
            assertThat(emulator.inputReader().readLine()).isEqualTo("ready");
            Connection connection = new Connection(folder);
            driver(connection, 0).acquire(0);
            CompletableFuture<Void> stalled = stall(connection, 1);
            emulator.destroyForcibly();
            assertThatThrownBy(() -> stalled.get(20, SECONDS))
                    .cause()
                    .isInstanceOf(AtomicsException.class)
                    .hasMessageContaining("has ended");
        } finally {
            emulator.destroyForcibly().waitFor();
        }
    }

    @Test
    void aDriverDoesNotGoOnWithAnotherEmulator(@TempDir Path folder) {
        Core core;
        try (Emulator first = Emulator.start(Variant.HARDLOCK, folder)) {
            core = driver(new Connection(folder), 0);
            core.acquire(0);
        }
        try (Emulator second = Emulator.start(Variant.HARDLOCK, folder)) {
            assertThatThrownBy(() -> core.release(0)).hasMessageContaining("has ended");
        }
    }

    /** The earlier run died with core 5 holding a lock and core 2 waiting for it. */
    @ParameterizedTest
    @EnumSource(names = {"HARDLOCK", "JLU", "ASYNC", "CAS"})
    void aRunClearsWhatTheLastOneLeft(Variant variant, @TempDir Path folder, @TempDir Path run) throws Exception {
        try (Emulator emulator = Emulator.start(variant, folder)) {
            Connection earlier = new Connection(folder);
            driver(earlier, 5).acquire(0);
            CompletableFuture<Void> stalled = stall(earlier, 2);
            earlier.close();
            assertThatThrownBy(() -> stalled.get(20, SECONDS)).hasMessageContaining("closed");

            String name = "mmio:" + variant.word() + "@" + folder;
            try (AutoCloseable host = Atomics.host(name, run, notice -> {});
                    Connection later = new Connection(folder)) {
                CompletableFuture.runAsync(() -> driver(later, 0).acquire(0)).get(20, SECONDS);
                assertThatThrownBy(() -> Atomics.host(name, run, notice -> {})).hasMessageContaining("one at a time");
            }
        }
    }

    @Test
    void eachRunFindsTheMemoryZero(@TempDir Path folder) throws Exception {
        try (Emulator emulator = Emulator.start(Variant.RTTM, folder)) {
            for (int runs = 0; runs < 2; runs++) {
                Path run = Files.createDirectory(folder.resolve("run" + runs));
                try (AutoCloseable host = Atomics.host("mmio:rttm@" + folder, run, notice -> {});
                        Atomics atomics = Atomics.open("mmio:rttm@" + folder, run)) {
                    TransactionalMemory memory = atomics.memory("all", 496);
                    memory.atomically(() -> {
                        assertThat(memory.get(495)).isZero();
                        memory.set(495, 1);
                    });
                }
            }
        }
    }

    @Test
    void mistakesAreExplained(@TempDir Path folder) {
        assertThatThrownBy(() -> Atomics.open("mmio:cas", folder)).hasMessageContaining("no emulator runs");
        try (Emulator emulator = Emulator.start(Variant.JLU, folder)) {
            assertThatThrownBy(() -> Atomics.open("mmio:cas", folder)).hasMessageContaining("is an mmio:jlu");
            assertThatThrownBy(() -> Emulator.start(Variant.CAS, folder)).hasMessageContaining("already");
        }
    }

    private static Core driver(Connection connection, int core) {
        return connection.variant().driver(core, connection.bus(core), () -> {
            throw new AssertionError("only the CAM needs memory");
        });
    }

    /** Returns when a core has asked for lock 0, which another holds, and the clock has stopped again. */
    private static CompletableFuture<Void> stall(Connection connection, int core) {
        long before = connection.counters().cycles();
        CompletableFuture<Void> acquired =
                CompletableFuture.runAsync(() -> driver(connection, core).acquire(0));
        long[] last = {before};
        await().until(() -> {
            long earlier = last[0];
            last[0] = connection.counters().cycles();
            return last[0] > before && last[0] == earlier;
        });
        assertThat(acquired).isNotDone();
        return acquired;
    }

    static final class Alone {
        private Alone() {}

        public static void main(String[] args) throws IOException {
            try (Emulator emulator = Emulator.start(Variant.HARDLOCK, Path.of(args[0]))) {
                System.out.println("ready");
                System.in.readAllBytes();
            }
        }
    }
}
