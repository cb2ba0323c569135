package dev.ringlet.mcapi;

import java.util.List;

/** A topology cannot be used. The message lists every mistake, each as {@code file:line: cause; remedy}. */
public final class TopologyException extends RuntimeException {
    private final List<String> mistakes;
    private final boolean unreadable;

    public TopologyException(List<String> mistakes, boolean unreadable) {
        super(String.join("\n", mistakes));
        this.mistakes = List.copyOf(mistakes);
        this.unreadable = unreadable;
    }

    /** In the order of their lines. */
    public List<String> mistakes() {
        return mistakes;
    }

    /** Whether the file is missing, too big or not plain XML, rather than wrong in what it declares. */
    public boolean isUnreadable() {
        return unreadable;
    }
}
