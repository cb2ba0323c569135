package dev.ringlet.message.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.agrona.BufferUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessageJsonTest {
    private final ByteBuffer message = ByteBuffer.allocateDirect(64).order(ByteOrder.nativeOrder());

    @Test
    void escapesText() {
        byte[] text = "\"\\\n\té😀".getBytes(UTF_8);
        message.putChar('\uD800').put((byte) text.length).put(text);
        assertThat(format("Note 3..24\n0 char half\n2 String text max 20 from 3"))
                .isEqualTo("{\"half\":\"\\ud800\",\"text\":\"\\\"\\\\\\n\\u0009é😀\"}");
    }

    @Test
    void quotesNumbersThatJsonLacks() {
        message.putDouble(Double.NaN).putFloat(Float.NEGATIVE_INFINITY).putFloat(0.1f);
        assertThat(format("Reals 16..16\n0 double a\n8 float b\n12 float c"))
                .isEqualTo("{\"a\":\"NaN\",\"b\":\"-Infinity\",\"c\":0.1}");
    }

    @Test
    void printsASignalAsAnEmptyObjectAndRawBytesAsHex() {
        assertThat(format("Signal 0..0")).isEqualTo("{}");
        message.put((byte) 0).put((byte) 0xFE);
        assertThat(format("bytes 0..64")).isEqualTo("{\"bytes\":\"00fe\"}");
    }

    @Test
    void namesMayBeTheLayoutsOwnWords() {
        message.put((byte) 1);
        assertThat(format("Odd 1..1\n0 size max of max size of")).isEqualTo("{\"max\":\"size\"}");
    }

    @Test
    void showsWhatIsLeftOfADamagedMessage() {
        message.put((byte) 2).put((byte) 9).putShort((short) 0).putInt(7).put((byte) 1);
        assertThat(format("""
                        Bad 9..20
                        0 Side side of BUY SELL
                        1 String text max 2 from 2
                        4 int id
                        8 int[] cut max 2 from 12"""))
                .isEqualTo("{\"side\":\"<side holds the ordinal 2, outside 0 to 1: the message is damaged>\","
                        + "\"text\":\"<text holds the count 9, outside 0 to 2: the message is damaged>\",\"id\":7,"
                        + "\"cut\":\"<4 bytes at offset 12 lie outside a message of 9 bytes>\"}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "0 quad x", "-1 int x", "0 int[] x max 2", "0 int[] x max many from 4"})
    void refusesALayoutThatItCannotRead(String line) {
        message.putLong(0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> format("Bad 8..8\n" + line))
                .withMessage("'" + line + "' does not describe a field of a message");
    }

    private String format(String layout) {
        MovableWindow window = new MovableWindow(message.capacity(), message);
        window.show(BufferUtil.address(message), message.position());
        return MessageJson.format(Layout.parse(layout), window);
    }
}
