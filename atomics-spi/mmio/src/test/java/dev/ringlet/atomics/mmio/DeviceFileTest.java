package dev.ringlet.atomics.mmio;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringlet.affinity.NativeLibrary;
import dev.ringlet.atomics.Atomics;
import dev.ringlet.atomics.AtomicsException;
import dev.ringlet.atomics.Device;
import dev.ringlet.atomics.Selection;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plain file stands in for the device: it keeps what the drivers write, and they read what is put there. */
class DeviceFileTest {
    private final MmioProvider provider = new MmioProvider();

    @Test
    void eachCoreUsesItsOwnWindow(@TempDir Path folder) throws IOException {
        assumeTrue(NativeLibrary.isAvailable());
        ByteBuffer expected = ByteBuffer.allocate(3 * WINDOW).order(ByteOrder.nativeOrder());
        expected.putInt(WINDOW + 0xFFFC, -1).putInt(WINDOW + 4 * 9, 42);
        Path file = Files.write(folder.resolve("registers"), expected.array());

        try (Device rttm = provider.open(new Selection("rttm", Optional.of(file)), folder);
                Device hardlock = provider.open(new Selection("hardlock", Optional.of(file)), folder)) {
            assertThat(rttm.core(1).read(9)).isEqualTo(42);
            assertThat(rttm.core(1).commit()).isFalse();
            assertThat(rttm.core(0).commit()).isTrue();
            rttm.core(0).write(511, -7);
            hardlock.core(2).acquire(5);
        }
        expected.putInt(4 * 511, -7).putInt(2 * WINDOW, 5 << 1 | 1);
        assertThat(Files.readAllBytes(file)).isEqualTo(expected.array());
    }

    @Test
    void aDeviceServesOneRunAtATime(@TempDir Path folder) throws Exception {
        assumeTrue(NativeLibrary.isAvailable());
        String name = "mmio:hardlock@" + Files.write(folder.resolve("registers"), new byte[2 * WINDOW]);
        for (int run = 0; run < 2; run++) {
            try (AutoCloseable host = Atomics.startDevice(name, folder, notice -> {});
                    Atomics atomics = Atomics.open(name, folder)) {
                assertThat(atomics.capabilities().cores()).isEqualTo(2);
                assertThatThrownBy(() -> Atomics.startDevice(name, folder, notice -> {}))
                        .hasMessageContaining("one at a time");
            }
        }
    }

    @Test
    void uioTellsTheNumberOfCores(@TempDir Path folder) throws IOException {
        Path uio = folder.resolve("class");
        Files.writeString(
                Files.createDirectories(uio.resolve("uio3/maps/map0")).resolve("size"), "0x0000000000080000\n");
        assertThat(DeviceFile.cores(Files.createFile(folder.resolve("uio3")), uio))
                .isEqualTo(8);
    }

    @Test
    void aFileThatIsMissingOrShortIsRefusedAndLeftAlone(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("registers");
        assertThatThrownBy(() -> Atomics.startDevice("mmio:jlu@" + file, folder, notice -> {}))
                .isInstanceOf(AtomicsException.class)
                .hasMessageContaining("there is no device at");
        assertThat(file).doesNotExist();
        Files.writeString(file, "text");
        assertThatThrownBy(() -> Atomics.open("mmio:jlu@" + file, folder)).hasMessageContaining("offers 4 bytes");
        assertThat(file).hasContent("text");
    }
}
