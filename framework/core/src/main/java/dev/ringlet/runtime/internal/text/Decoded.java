package dev.ringlet.runtime.internal.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The text of a file, whichever editor saved it: without a byte-order mark or a Markdown fence round it, and with
 * {@code \n} between its lines.
 *
 * @param guessed whether some bytes were not Unicode, and have been read as Windows-1252
 */
public record Decoded(String text, boolean guessed) {
    private static final String WESTERN = upperHalf("windows-1252");
    private static final String CENTRAL = upperHalf("windows-1250");
    private static final char UNKNOWN = '\uFFFD';
    private static final Pattern BEYOND_ASCII = Pattern.compile("([A-Za-z])?(\\P{ASCII}++)(?=([A-Za-z])?)");
    private static final Pattern FENCED = Pattern.compile("(?s)\\A(\\s*+)```\\w*+ *+(\\n.*\\n) *+```\\s*+\\z");

    /** Reads UTF-8, UTF-16 or UTF-32, and never fails. */
    public static Decoded of(byte[] bytes) {
        Charset charset = charset(bytes);
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        int unit = "\n".getBytes(charset).length;
        boolean guessed = false;
        while (decoder.decode(in, out, true).isError()) {
            out.put(unit == 1 ? WESTERN.charAt(in.get(in.position()) & 0x7F) : UNKNOWN);
            in.position(Math.min(in.position() + unit, in.limit()));
            guessed = true;
        }
        return new Decoded(tidy(out.flip().toString()), guessed);
    }

    /** Reads a file that has named its own encoding. */
    public static Decoded of(byte[] bytes, Charset declared) {
        return new Decoded(tidy(new String(bytes, declared)), false);
    }

    /**
     * Whether a part of the text may not be what its author wrote. A guess is safe for an accent in a Latin word, or
     * for a lone symbol, if the Western and the Central European code page agree on it. Other scripts come in longer
     * runs.
     */
    public boolean isInDoubt(String part) {
        if (!guessed) {
            return false;
        }
        for (Matcher run = BEYOND_ASCII.matcher(part); run.find(); ) {
            String found = run.group(2);
            boolean inWord = found.length() <= 2 && (run.group(1) != null || run.group(3) != null);
            boolean symbol = found.length() == 1 && !Character.isLetter(found.charAt(0));
            if (!(inWord || symbol) || !found.chars().allMatch(Decoded::isAgreed)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isAgreed(int character) {
        int code = WESTERN.indexOf(character);
        return character != UNKNOWN && code >= 0 && CENTRAL.charAt(code) == character;
    }

    private static String tidy(String text) {
        String unmarked = text.startsWith("\uFEFF") ? text.substring(1) : text;
        return FENCED.matcher(unmarked.replace("\r\n", "\n").replace('\r', '\n'))
                .replaceFirst("$1$2");
    }

    /** A file starts with a byte-order mark or an ASCII character, and either gives the encoding away. */
    private static Charset charset(byte[] bytes) {
        int head = bytes.length < Integer.BYTES ? -1 : ByteBuffer.wrap(bytes).getInt();
        if (head >>> 16 == 0) {
            return Charset.forName("UTF-32BE");
        } else if ((head & 0xFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        } else if (head >>> 16 == 0xFEFF || head >>> 24 == 0) {
            return StandardCharsets.UTF_16BE;
        } else if (head >>> 16 == 0xFFFE || (head & 0xFF0000) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }

    private static String upperHalf(String codePage) {
        byte[] bytes = new byte[0x80];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (0x80 + i);
        }
        return new String(bytes, Charset.forName(codePage));
    }
}
