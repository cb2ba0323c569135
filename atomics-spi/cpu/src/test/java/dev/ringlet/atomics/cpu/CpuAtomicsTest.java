package dev.ringlet.atomics.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import dev.ringlet.atomics.Atomics;
import dev.ringlet.atomics.Bitwise;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CpuAtomicsTest {
    private final ByteBuffer memory = ByteBuffer.allocateDirect(64).order(ByteOrder.nativeOrder());
    private Atomics atomics;
    private AtomicBuffer buffer;

    @BeforeEach
    void open(@TempDir Path directory) {
        atomics = Atomics.open("cpu", directory);
        buffer = atomics.wrap(memory, 16, 24);
    }

    @Test
    void wrapsTheRangeInAPlainBuffer() {
        buffer.putLongRelease(8, 42);

        assertThat(buffer).isExactlyInstanceOf(UnsafeBuffer.class);
        assertThat(buffer.capacity()).isEqualTo(24);
        assertThat(memory.getLong(16 + 8)).isEqualTo(42);
    }

    @ParameterizedTest
    @CsvSource({"AND, 1000", "OR, 1110", "XOR, 0110"})
    void combinesTheTopBitsOfAWordWithAMask(Bitwise operation, String bits) {
        int expected = Integer.parseInt(bits, 2);
        buffer.putInt(0, 0b1100 << 28);
        buffer.putLong(8, 0b1100L << 60);

        assertThat(atomics.getAndUpdateInt(buffer, 0, operation, 0b1010 << 28)).isEqualTo(0b1100 << 28);
        assertThat(atomics.getAndUpdateLong(buffer, 8, operation, 0b1010L << 60))
                .isEqualTo(0b1100L << 60);

        assertThat(buffer.getInt(0)).isEqualTo(expected << 28);
        assertThat(buffer.getInt(4)).isZero();
        assertThat(buffer.getLong(8)).isEqualTo((long) expected << 60);
    }

    @Test
    void setsAndClearsEachBitOfAnIntAlone() {
        for (int bit = 0; bit < Integer.SIZE; bit++) {
            assertThat(atomics.testAndSetInt(buffer, 4, bit)).isFalse();
            assertThat(atomics.testAndSetInt(buffer, 4, bit)).isTrue();
            assertThat(buffer.getInt(4)).isEqualTo(-1 >>> (31 - bit));
        }
        for (int bit = 0; bit < Integer.SIZE; bit++) {
            assertThat(atomics.testAndClearInt(buffer, 4, bit)).isTrue();
            assertThat(atomics.testAndClearInt(buffer, 4, bit)).isFalse();
            assertThat(buffer.getInt(4)).isEqualTo(-2 << bit);
        }
    }

    @Test
    void setsAndClearsEachBitOfALongAlone() {
        for (int bit = 0; bit < Long.SIZE; bit++) {
            assertThat(atomics.testAndSetLong(buffer, 8, bit)).isFalse();
            assertThat(atomics.testAndSetLong(buffer, 8, bit)).isTrue();
            assertThat(buffer.getLong(8)).isEqualTo(-1L >>> (63 - bit));
        }
        for (int bit = 0; bit < Long.SIZE; bit++) {
            assertThat(atomics.testAndClearLong(buffer, 8, bit)).isTrue();
            assertThat(atomics.testAndClearLong(buffer, 8, bit)).isFalse();
            assertThat(buffer.getLong(8)).isEqualTo(-2L << bit);
        }
    }

    @Test
    void refusesABitOutsideTheWord() {
        assertThatIndexOutOfBoundsException().isThrownBy(() -> atomics.testAndSetInt(buffer, 0, 32));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> atomics.testAndClearInt(buffer, 0, -1));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> atomics.testAndSetLong(buffer, 0, -1));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> atomics.testAndClearLong(buffer, 0, 64));
    }
}
