package dev.ringlet.atomics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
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
    private static Opened opened;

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

        Atomics.open("board:lock@/dev/board", directory).close();

        assertThat(opened.selection()).isEqualTo(new Selection("lock", Optional.of(Path.of("/dev/board"))));
        assertThat(opened.directory()).isEqualTo(directory);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "bored", "board", "board:", "board:tm"})
    void anUnknownNameListsTheKnownOnes(String name) {
        useTheLoader();
        assertThatExceptionOfType(AtomicsException.class)
                .isThrownBy(() -> Atomics.open(name, directory))
                .withMessageContainingAll("'" + name + "'", "board:cas, board:lock");
    }

    @Test
    void withNoProviderTheErrorNamesTheJar() {
        useTheLoader();
        Thread.currentThread().setContextClassLoader(original);

        assertThatExceptionOfType(AtomicsException.class)
                .isThrownBy(() -> Atomics.open("cpu", directory))
                .withMessageContaining("ringlet-atomics-cpu");
    }

    @Test
    void aProviderWithOnlyAFullBarrierServesEveryKind() {
        useTheLoader();
        try (Atomics atomics = Atomics.open("board:cas", directory)) {
            atomics.barrier(Access.LOAD, Access.STORE);

            assertThat(opened.barriers()).hasValue(1);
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
        public Capabilities capabilities(Selection selection) {
            return Capabilities.forCores(1).withAtomicWords();
        }

        @Override
        public Device open(Selection selection, Path directory) {
            opened = new Opened(selection, directory, new AtomicInteger());
            return opened;
        }
    }

    private record Opened(Selection selection, Path directory, AtomicInteger barriers) implements Device {
        @Override
        public Core core(int number) {
            return () -> {};
        }

        @Override
        public void fullBarrier() {
            barriers.incrementAndGet();
        }
    }
}
