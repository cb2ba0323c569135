package dev.ringlet.apps.printer.gcode;

import dev.ringlet.netty.FrameView;

/**
 * A line as a RepRap host sends it: {@code [N<number>] command [*<checksum>] [;comment]}. The checksum is the XOR of
 * the bytes before the star. It remembers nothing from line to line.
 */
public final class HostLine {
    /** What {@link #number} and {@link #mCode} are when the line has none. */
    public static final long NONE = Long.MIN_VALUE;

    private static final long LARGEST = 999_999_999_999L;

    public enum Checksum {
        ABSENT,
        RIGHT,
        WRONG
    }

    private final StringBuilder code = new StringBuilder(Line.MAX_LENGTH + 1);
    private Checksum checksum = Checksum.ABSENT;
    private long number;
    private long mCode;
    private int at;
    private boolean cut;

    public void read(FrameView frame) {
        int end = 0;
        while (end < frame.dataCount() && frame.data(end) != ';') {
            end++;
        }
        takeCode(frame, takeChecksum(frame, end));
        at = 0;
        number = word('N');
        if (number == NONE && code.indexOf("N") == 0 && (code.length() == 1 || !Character.isLetter(code.charAt(1)))) {
            number = -LARGEST; // Damage has taken the digits.
        }
        code.delete(0, at < code.length() && code.charAt(at) == ' ' ? at + 1 : at);
        at = 0;
        mCode = word('M');
        if (at < code.length() && (code.charAt(at) == '.' || code.charAt(at) == '_')) {
            mCode = NONE;
        }
    }

    /** Returns where the checksum starts. A star that no number follows is text. */
    private int takeChecksum(FrameView frame, int end) {
        int digits = end;
        while (digits > 0 && isBlank(frame.data(digits - 1))) {
            digits--;
        }
        int star = digits - 1;
        int given = 0;
        for (int weight = 1; star >= 0 && weight <= 100 && isDigit(frame.data(star)); weight *= 10) {
            given += weight * (frame.data(star--) - '0');
        }
        if (star < 0 || star == digits - 1 || frame.data(star) != '*') {
            checksum = Checksum.ABSENT;
            return end;
        }
        int sum = 0;
        for (int i = 0; i < star; i++) {
            sum ^= Byte.toUnsignedInt(frame.data(i));
        }
        checksum = sum == given ? Checksum.RIGHT : Checksum.WRONG;
        return star;
    }

    private void takeCode(FrameView frame, int end) {
        code.setLength(0);
        cut = false;
        boolean inComment = false;
        boolean gap = false;
        for (int i = startsWithByteOrderMark(frame) ? 3 : 0; i < end && !cut; i++) {
            byte next = frame.data(i);
            if (inComment || next == '(' || isBlank(next)) {
                inComment = next == '(' || (inComment && next != ')');
                gap = !code.isEmpty();
            } else if (code.length() + (gap ? 1 : 0) < Line.MAX_LENGTH) {
                code.append(gap ? " " : "").append(next > ' ' ? Character.toUpperCase((char) next) : '?');
                gap = false;
            } else {
                cut = true;
            }
        }
    }

    private static boolean startsWithByteOrderMark(FrameView frame) {
        return frame.dataCount() >= 3
                && frame.data(0) == (byte) 0xEF
                && frame.data(1) == (byte) 0xBB
                && frame.data(2) == (byte) 0xBF;
    }

    /** Reads a letter and a whole number, or stays where it is. */
    private long word(char letter) {
        boolean negative = at + 1 < code.length() && code.charAt(at + 1) == '-';
        int next = at + (negative ? 2 : 1);
        if (next >= code.length() || code.charAt(at) != letter || !isDigit(code.charAt(next))) {
            return NONE;
        }
        long value = 0;
        for (at = next; at < code.length() && isDigit(code.charAt(at)); at++) {
            value = Math.min(10 * value + (code.charAt(at) - '0'), LARGEST);
        }
        return negative ? -value : value;
    }

    /** Whether it is nothing but blanks and comments. */
    public boolean isEmpty() {
        return code.isEmpty() && number == NONE && checksum == Checksum.ABSENT;
    }

    /** Whether it has a line number, or starts with a letter and a digit as G-code does. */
    public boolean looksLikeGcode() {
        return number != NONE || (code.length() > 1 && "GMT".indexOf(code.charAt(0)) >= 0 && isDigit(code.charAt(1)));
    }

    public long number() {
        return number;
    }

    public Checksum checksum() {
        return checksum;
    }

    public long mCode() {
        return mCode;
    }

    /** The command's own N, as in {@code M110 N100}. */
    public long numberArgument() {
        at = code.indexOf("N");
        return at < 0 ? NONE : word('N');
    }

    /** The command alone, in capitals and with single spaces. */
    public CharSequence code() {
        return code;
    }

    /** Whether the command was too long, and {@link #code} is its beginning. */
    public boolean isCut() {
        return cut;
    }

    private static boolean isBlank(byte character) {
        return character == ' ' || character == '\t' || character == '\r';
    }

    private static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }
}
