package dev.ringlet.atomics.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SoftwareMemoryTest {
    /** Dies at the store of one word, after the commit is decided. */
    private static final class Mortal extends UnsafeBuffer {
        private int storesLeft;

        Mortal(ByteBuffer memory, int stores) {
            super(memory);
            storesLeft = stores;
        }

        @Override
        public void putIntOpaque(int index, int value) {
            if (storesLeft-- == 0) {
                throw new IllegalStateException("killed");
            }
            super.putIntOpaque(index, value);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aResetFinishesTheCommitOfADeadWriter(int storesMade) {
        ByteBuffer shared = ByteBuffer.allocateDirect(SoftwareMemory.LENGTH);
        SoftwareMemory writer = new SoftwareMemory(new Mortal(shared, storesMade), 5);
        IntStream.range(0, 3).forEach(word -> writer.write(word, 10 + word));
        assertThatThrownBy(writer::commit).hasMessage("killed");

        new SoftwareMemory(new UnsafeBuffer(shared), 5).reset();

        SoftwareMemory reader = new SoftwareMemory(new UnsafeBuffer(shared), 0);
        assertThat(IntStream.range(0, 3).map(reader::read)).containsExactly(10, 11, 12);
        assertThat(reader.commit()).isTrue();
    }
}
