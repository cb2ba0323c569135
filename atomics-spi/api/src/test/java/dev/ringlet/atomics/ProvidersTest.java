package dev.ringlet.atomics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A user's provider, which only the context class loader knows of. */
class ProvidersTest {
    private final ClassLoader original = Thread.currentThread().getContextClassLoader();
    private URLClassLoader application;

    @TempDir
    Path directory;

    @BeforeEach
    void registerTheProvider() throws IOException {
        Path services = Files.createDirectories(directory.resolve("META-INF/services"));
        Files.writeString(services.resolve(AtomicsProvider.class.getName()), Board.class.getName());
        application = new URLClassLoader(new URL[] {directory.toUri().toURL()}, original);
    }

    @AfterEach
    void closeTheLoader() throws IOException {
        application.close();
    }

    /** Each test runs on a thread of its own, so this needs no undoing. */
    private void useTheLoader() {
        Thread.currentThread().setContextClassLoader(application);
    }

    @Test
    void listsAndOpensEachVariant() {
        useTheLoader();
        assertThat(Atomics.names()).containsExactly("board:cas", "board:lock");

        try (Device device = (Device) Atomics.open("board:lock", directory)) {
            assertThat(device.variant()).isEqualTo("lock");
            assertThat(device.directory()).isEqualTo(directory);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "bored", "board", "board:", "board:tm"})
    void anUnknownNameListsTheKnownOnes(String name) {
        useTheLoader();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Atomics.open(name, directory))
                .withMessageContainingAll("'" + name + "'", "board:cas, board:lock");
    }

    @Test
    void withNoProviderTheErrorNamesTheJar() {
        useTheLoader();
        Thread.currentThread().setContextClassLoader(original);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Atomics.open("cpu", directory))
                .withMessageContaining("ringlet-atomics-cpu");
    }

    @Test
    void aProviderWithOnlyAFullBarrierServesEveryKind() {
        useTheLoader();
        try (Device device = (Device) Atomics.open("board:cas", directory)) {
            device.barrier(Access.LOAD, Access.STORE);

            assertThat(device.barriers()).hasValue(1);
        }
    }

    public static final class Board implements AtomicsProvider {
        @Override
        public String name() {
            return "board";
        }

        @Override
        public List<String> variants() {
            return List.of("lock", "cas");
        }

        @Override
        public Atomics open(String variant, Path directory) {
            return new Device(variant, directory, new AtomicInteger());
        }
    }

    private record Device(String variant, Path directory, AtomicInteger barriers) implements Atomics {
        @Override
        public AtomicBuffer wrap(ByteBuffer memory, int offset, int length) {
            return new UnsafeBuffer(memory, offset, length);
        }

        @Override
        public void fullBarrier() {
            barriers.incrementAndGet();
        }

        @Override
        public void close() {}
    }
}
