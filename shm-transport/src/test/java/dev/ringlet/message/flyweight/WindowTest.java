package dev.ringlet.message.flyweight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import dev.ringlet.message.Bytes;
import dev.ringlet.message.BytesWriter;
import dev.ringlet.message.internal.MovableWindow;
import java.nio.ByteBuffer;
import org.agrona.BufferUtil;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;

class WindowTest {
    private final ByteBuffer memory = ByteBuffer.allocateDirect(32);
    private final long address = BufferUtil.address(memory);
    private final MovableWindow window = new MovableWindow(16, memory);

    @Test
    void reachesTheLastByteAndNoFurther() {
        window.show(address, 12);
        window.putLong(4, -1);

        assertThat(window.getInt(8)).isEqualTo(-1);
        assertThatIndexOutOfBoundsException()
                .isThrownBy(() -> window.getLong(5))
                .withMessage("8 bytes at offset 5 lie outside a message of 12 bytes");
        assertThatIndexOutOfBoundsException().isThrownBy(() -> window.putByte(-1, (byte) 0));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> window.getInt(Integer.MAX_VALUE));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> Fields.copy(window, 0, window, 4, 9));
    }

    @Test
    void growsToItsTypesSizeAndNoFurther() {
        window.show(address, 0);
        BytesWriter writer = Bytes.upTo(16).writer(window);

        assertThat(writer.resize(16).capacity()).isEqualTo(16);
        assertThatIllegalArgumentException().isThrownBy(() -> writer.resize(17)).withMessageContaining("0 to 16");
    }

    @Test
    void aBufferFollowsTheWindowAndShutsWithIt() {
        memory.put(16, (byte) 7);
        window.show(address, 8);
        DirectBuffer buffer = window.buffer();
        window.show(address + 16, 1);
        assertThat(buffer.getByte(0)).isEqualTo((byte) 7);

        window.shut();
        assertThatIndexOutOfBoundsException().isThrownBy(() -> buffer.getByte(0));
        assertThatIllegalStateException().isThrownBy(() -> window.getByte(0));
        assertThatIllegalStateException().isThrownBy(() -> window.resize(1));
    }
}
