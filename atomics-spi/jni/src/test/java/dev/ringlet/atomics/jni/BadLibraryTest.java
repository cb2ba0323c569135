package dev.ringlet.atomics.jni;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringlet.atomics.Atomics;
import dev.ringlet.atomics.AtomicsException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledIf("dev.ringlet.affinity.NativeLibrary#isAvailable")
class BadLibraryTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            .abi = 2, .cores = 1                                                | its abi is not 1
            .abi = 1, .cores = 1, .locks = 1, .acquire = lock                   | lacks acquire or release
            .abi = 1, .cores = 1                                                | offers nothing to build on
            .abi = 1, .cores = 1, .locks = 1, .acquire = lock, .release = lock, .open = fail | failed in open with errno 19
            """)
    void aFaultyDeclarationIsNamed(String fields, String fault) throws IOException {
        Path source = Files.writeString(folder.resolve("bad.c"), """
                #include "ringlet_device.h"
                int lock(void *shared, int core, int number) { return !shared + core + number; }
                int fail(void *shared, int first) { return shared && first ? -19 : 0; }
                const struct ringlet_device ringlet_device = {FIELDS};
                """.replace("FIELDS", fields));

        assertRefused(Gcc.build(source, folder), fault);
    }

    @Test
    void soIsAFileThatIsNoDevice() throws IOException {
        assertRefused(folder.resolve("absent.so"), "is not a file");
        assertRefused(Files.writeString(folder.resolve("text.so"), "text"), "cannot be used");
        Path other = Files.writeString(folder.resolve("other.c"), "int other;");
        assertRefused(Gcc.build(other, folder), "does not define ringlet_device");
    }

    private void assertRefused(Path library, String fault) {
        assertThatThrownBy(() -> Atomics.open("jni@" + library, folder))
                .isInstanceOf(AtomicsException.class)
                .hasMessageContaining(fault);
    }
}
