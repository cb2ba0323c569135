package dev.ringlet.message.flyweight;

/**
 * The strings of generated flyweights, coded in place; not for other callers. Half a surrogate pair is written as
 * {@code ?}, as the JDK does, and a malformed byte is read as U+FFFD.
 */
public final class Utf8 {
    private static final int REPLACEMENT = 0xFFFD;
    private static final int WIDTH_BITS = 3;
    private static final int WIDTH_MASK = (1 << WIDTH_BITS) - 1;
    private static final int MALFORMED = REPLACEMENT << WIDTH_BITS | 1;

    private Utf8() {}

    /** The bytes that {@code text} takes, if {@code field} has room for them. */
    public static int measure(CharSequence text, int max, String field) {
        long bytes = 0;
        for (int i = 0; i < text.length(); ) {
            int codePoint = codePointAt(text, i);
            bytes += width(codePoint);
            i += Character.charCount(codePoint);
        }
        if (bytes > max) {
            throw tooLong(field, bytes, max);
        }
        return (int) bytes;
    }

    public static void write(Window window, int offset, CharSequence text) {
        int at = offset;
        for (int i = 0; i < text.length(); ) {
            int codePoint = codePointAt(text, i);
            i += Character.charCount(codePoint);
            int width = width(codePoint);
            if (width == 1) {
                window.putByte(at++, (byte) codePoint);
                continue;
            }
            int shift = 6 * (width - 1);
            window.putByte(at++, (byte) (0xFF00 >> width | codePoint >> shift)); // Leads with one 1 bit for each byte.
            for (shift -= 6; shift >= 0; shift -= 6) {
                window.putByte(at++, (byte) (0x80 | (codePoint >> shift & 0x3F)));
            }
        }
    }

    public static String read(Window window, int offset, int length) {
        return append(window, offset, length, new StringBuilder(length)).toString();
    }

    public static StringBuilder append(Window window, int offset, int length, StringBuilder to) {
        for (int at = offset, end = offset + length; at < end; ) {
            int decoded = decode(window, at, end);
            int codePoint = decoded >> WIDTH_BITS;
            if (Character.isBmpCodePoint(codePoint)) {
                to.append((char) codePoint);
            } else { // appendCodePoint would allocate.
                to.append(Character.highSurrogate(codePoint)).append(Character.lowSurrogate(codePoint));
            }
            at += decoded & WIDTH_MASK;
        }
        return to;
    }

    public static boolean matches(Window window, int offset, int length, CharSequence text) {
        int i = 0;
        for (int at = offset, end = offset + length; at < end; ) {
            int decoded = decode(window, at, end);
            int codePoint = decoded >> WIDTH_BITS;
            if (i == text.length() || codePointAt(text, i) != codePoint) {
                return false;
            }
            i += Character.charCount(codePoint);
            at += decoded & WIDTH_MASK;
        }
        return i == text.length();
    }

    /** The code point at {@code at}, with the number of its bytes in the low {@link #WIDTH_BITS}. */
    private static int decode(Window window, int at, int end) {
        int lead = window.getByte(at);
        if (lead >= 0) {
            return lead << WIDTH_BITS | 1;
        }
        int width = Integer.numberOfLeadingZeros(~lead << 24);
        if (width < 2 || width > 4 || width > end - at) {
            return MALFORMED;
        }
        int codePoint = lead & (0x7F >> width);
        for (int i = 1; i < width; i++) {
            int next = window.getByte(at + i);
            if ((next & 0xC0) != 0x80) {
                return MALFORMED;
            }
            codePoint = codePoint << 6 | (next & 0x3F);
        }
        boolean valid = width(codePoint) == width && codePoint <= Character.MAX_CODE_POINT && !isSurrogate(codePoint);
        return valid ? codePoint << WIDTH_BITS | width : MALFORMED;
    }

    private static int codePointAt(CharSequence text, int index) {
        int codePoint = Character.codePointAt(text, index);
        return isSurrogate(codePoint) ? '?' : codePoint;
    }

    private static boolean isSurrogate(int codePoint) {
        return codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
    }

    private static int width(int codePoint) {
        return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
    }

    private static IllegalArgumentException tooLong(String field, long bytes, int max) {
        return new IllegalArgumentException(field + " takes at most " + max + " bytes of UTF-8, not " + bytes
                + "; shorten the text or raise its @Max");
    }
}
