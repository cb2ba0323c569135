package dev.ringlet.message.internal;

import java.util.Optional;

/** A message's layout as channels store it: a line {@code Name minSize..maxSize}, then a line for each field. */
public record Layout(String name, int minSize, int maxSize, String text) {
    /** The largest message, in bytes. */
    public static final int MAX_SIZE = 8 << 20;

    public static Layout parse(String text) {
        int end = text.indexOf('\n');
        String head = end < 0 ? text : text.substring(0, end);
        int space = head.indexOf(' ');
        int dots = head.indexOf("..");
        if (space < 1 || dots < space) {
            throw new IllegalArgumentException("'" + head + "' does not start a message layout");
        }
        int minSize = Integer.parseInt(head, space + 1, dots, 10);
        int maxSize = Integer.parseInt(head, dots + 2, head.length(), 10);
        if (minSize < 0 || maxSize < minSize || maxSize > MAX_SIZE) {
            throw new IllegalArgumentException("a message takes 0 to " + MAX_SIZE + " bytes, not " + maxSize);
        }
        return new Layout(head.substring(0, space), minSize, maxSize, text);
    }

    /** Both layouts, each under its label, and the first field that differs; empty if they are the same. */
    public Optional<String> differenceFrom(String label, Layout other, String otherLabel) {
        return text.equals(other.text)
                ? Optional.empty()
                : Optional.of(label + ":\n" + text + "\n" + otherLabel + ":\n" + other.text);
    }
}
