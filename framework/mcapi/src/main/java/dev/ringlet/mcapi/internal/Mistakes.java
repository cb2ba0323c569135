package dev.ringlet.mcapi.internal;

import dev.ringlet.mcapi.TopologyException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Collects the mistakes of one file. */
final class Mistakes {
    private static final int MOST_LISTED = 100;
    private static final int LONGEST_QUOTE = 200;

    private record Mistake(int line, String text) {}

    private final Path file;
    private final List<Mistake> found = new ArrayList<>();

    Mistakes(Path file) {
        this.file = file;
    }

    /** A line below 1 stands for the whole file. */
    static String describe(Path file, int line, String cause, String remedy) {
        return file + (line > 0 ? ":" + line : "") + ": " + cause + "; " + remedy;
    }

    static String quote(String text) {
        String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return "'" + start.replaceAll("[\\p{Cc}\\p{Cf}]", "?") + "'";
    }

    void add(Element at, String cause, String remedy) {
        found.add(new Mistake(at.line(), describe(file, at.line(), cause, remedy)));
    }

    void throwIfAny() {
        if (found.isEmpty()) {
            return;
        }
        List<String> lines = found.stream()
                .sorted(Comparator.comparingInt(Mistake::line))
                .limit(MOST_LISTED)
                .map(Mistake::text)
                .collect(Collectors.toCollection(ArrayList::new));
        if (found.size() > MOST_LISTED) {
            lines.add(describe(file, 0, "there are " + (found.size() - MOST_LISTED) + " more", "mend these first"));
        }
        throw new TopologyException(lines, false);
    }
}
