package dev.ringlet.message.flyweight;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.message.internal.MovableWindow;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.agrona.BufferUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Utf8Test {
    @Test
    void codesEveryCodePointAsTheJdkDoes() {
        int[] all = IntStream.rangeClosed(0, Character.MAX_CODE_POINT).toArray();
        String text = new String(all, 0, all.length);
        byte[] expected = text.getBytes(UTF_8);
        Window window = windowOn(new byte[expected.length]);

        assertThat(Utf8.measure(text, expected.length, "text")).isEqualTo(expected.length);
        Utf8.write(window, 0, text);
        byte[] written = new byte[expected.length];
        window.buffer().getBytes(0, written);

        assertThat(ByteBuffer.wrap(written).mismatch(ByteBuffer.wrap(expected))).isEqualTo(-1);
        assertThat(Utf8.read(window, 0, expected.length).compareTo(new String(expected, UTF_8)))
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "80 41, ?A",
        "ff 41, ?A",
        "c3 41, ?A",
        "41 e2 82, A??",
        "c0 80, ??",
        "ed a0 80, ???",
        "f4 90 80 80, ????"
    })
    void replacesEachMalformedByte(String hex, String expected) {
        byte[] bytes = HexFormat.ofDelimiter(" ").parseHex(hex);
        assertThat(Utf8.read(windowOn(bytes), 0, bytes.length)).isEqualTo(expected.replace('?', '\uFFFD'));
    }

    @ParameterizedTest
    @CsvSource({"a😀é, true", "a😀, false", "a😀éb, false", "a😁é, false", "'', false"})
    void matchesOnlyTheWholeText(String text, boolean matches) {
        byte[] bytes = "a😀é".getBytes(UTF_8);
        assertThat(Utf8.matches(windowOn(bytes), 0, bytes.length, text)).isEqualTo(matches);
    }

    private static Window windowOn(byte[] bytes) {
        ByteBuffer memory = ByteBuffer.allocateDirect(bytes.length).put(bytes);
        MovableWindow window = new MovableWindow(bytes.length, memory);
        window.show(BufferUtil.address(memory), bytes.length);
        return window;
    }
}
