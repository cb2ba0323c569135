package dev.ringlet.apps.printer.gcode;

/**
 * Turns a line into a command. It reads the words of known commands alone, since the others may hold any text, as
 * {@code M117 50% done} does. It remembers nothing from line to line.
 */
public final class Parser {
    private static final char END = '\0';
    private static final double MAX_NUMBER = 1e9;

    private final StringBuilder text = new StringBuilder(Line.MAX_LENGTH);
    private int at;

    /**
     * Fills a command that has just been claimed.
     *
     * @throws GcodeException if the command is known and the rest of the line is malformed
     */
    public void parse(LineView line, CommandWriter command) {
        command.origin().copyFrom(line.origin());
        if (line.kind() == Line.Kind.END) {
            command.code(Code.END);
            return;
        }
        text.setLength(0);
        line.appendCode(text);
        parseText(line.kind() == Line.Kind.CUT, command);
    }

    /** The same for the {@code code} of a line, or its beginning if it was {@code cut}. The origin is left alone. */
    public void parse(CharSequence code, boolean cut, CommandWriter command) {
        text.setLength(0);
        text.append(code);
        parseText(cut, command);
    }

    private void parseText(boolean cut, CommandWriter command) {
        at = 0;
        skipLineNumber();
        command.code(code());
        if (command.code() == Code.UNKNOWN) {
            return;
        }
        if (cut) {
            throw new GcodeException(
                    "the command is longer than " + Line.MAX_LENGTH + " characters, comments aside; shorten it");
        }
        for (skipSpaces(); !atEnd(); skipSpaces()) {
            word(command);
        }
    }

    private void skipLineNumber() {
        skipSpaces();
        if (peek() == 'N' && isDigit(charAt(at + 1))) {
            at++;
            integer();
            skipSpaces();
        }
    }

    private Code code() {
        char letter = peek();
        at++;
        skipSpaces();
        if ((letter != 'G' && letter != 'M') || !isDigit(peek())) {
            return Code.UNKNOWN;
        }
        int number = integer();
        if (peek() == '.' || peek() == '_') { // G92.1 is not G92, and the macro M109_SOAK is not M109.
            return Code.UNKNOWN;
        }
        return letter == 'G' ? Code.ofG(number) : Code.ofM(number);
    }

    private void word(CommandWriter command) {
        int start = at;
        char letter = peek();
        if (!isLetter(letter)) {
            throw malformed(start);
        }
        at++;
        if (peek() == ' ' && startsNumber(charAt(at + 1))) {
            at++;
        }
        boolean valued = startsNumber(peek());
        double value = valued ? number(start) : 0;
        // Xten and X1O are no runs of bare letters, but G28 XY is.
        boolean alone = charAt(start - 1) == ' ' && (peek() == ' ' || atEnd());
        if (!valued && !alone && command.code() != Code.HOME) {
            throw malformed(start);
        }
        if (letter == 'G' || letter == 'M') {
            throw new GcodeException("'" + text + "' holds two commands; give each a line of its own");
        }
        if (Words.names(command, letter)) {
            throw new GcodeException("'" + text + "' has " + letter + " twice; keep one");
        }
        command.addWords().letter(letter).valued(valued).value(value);
    }

    /** A decimal without an exponent: in {@code X1E5} the E is the extruder. */
    private double number(int wordStart) {
        boolean negative = peek() == '-';
        if (negative || peek() == '+') {
            at++;
        }
        int start = at;
        double digits = 0;
        double scale = 1;
        for (; isDigit(peek()); at++) {
            digits = digits * 10 + (peek() - '0');
        }
        boolean hasPoint = peek() == '.';
        if (hasPoint) {
            for (at++; isDigit(peek()); at++) {
                digits = digits * 10 + (peek() - '0');
                scale *= 10;
            }
        }
        if (at - start == (hasPoint ? 1 : 0)) {
            throw malformed(wordStart);
        }
        if (digits / scale >= MAX_NUMBER) {
            throw new GcodeException(quote(wordStart) + " is too large; numbers must be below a billion");
        }
        return (negative ? -digits : digits) / scale;
    }

    private int integer() {
        long value = 0;
        for (; isDigit(peek()); at++) {
            value = Math.min(value * 10 + (peek() - '0'), Integer.MAX_VALUE);
        }
        return (int) value;
    }

    /** Whether nothing is left, or only a checksum, which guards a serial line and means nothing here. */
    private boolean atEnd() {
        int end = at;
        if (peek() == '*') {
            do {
                end++;
            } while (isDigit(charAt(end)));
        }
        return end >= text.length();
    }

    private void skipSpaces() {
        while (peek() == ' ') {
            at++;
        }
    }

    private char peek() {
        char character = charAt(at);
        return character >= 'a' && character <= 'z' ? Character.toUpperCase(character) : character;
    }

    private char charAt(int index) {
        return index < text.length() ? text.charAt(index) : END;
    }

    private GcodeException malformed(int index) {
        return new GcodeException(
                "malformed number " + quote(index) + "; a word is a letter and a decimal number, such as X-12.5");
    }

    /** The text between the spaces round {@code index}, and the line. */
    private String quote(int index) {
        int start = text.lastIndexOf(" ", index) + 1;
        int end = text.indexOf(" ", Math.max(index, at));
        return "'" + text.substring(start, end < 0 ? text.length() : end) + "' in '" + text + "'";
    }

    private static boolean startsNumber(char character) {
        return isDigit(character) || character == '.' || character == '-' || character == '+';
    }

    private static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }

    private static boolean isLetter(char character) {
        return character >= 'A' && character <= 'Z';
    }
}
