package dev.ringlet.deploy.internal.document;

import static dev.ringlet.deploy.internal.document.Findings.quote;

import dev.ringlet.runtime.internal.plan.Durations;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * A mapping with known keys, read by type. A value that will not do is reported and then read as absent, so the caller
 * takes its default and checking goes on.
 */
public final class Section {
    private static final Set<String> BLANKS = Set.of("", "~", "null", "Null", "NULL");
    private static final Map<String, Boolean> TRUTHS =
            Map.of("true", true, "yes", true, "on", true, "false", false, "no", false, "off", false);

    private final Place place;
    private final String title;
    private final Findings findings;
    private final Map<String, Node.Entry> entries = new LinkedHashMap<>();
    private final boolean broken;

    /** Reads {@code node}, which messages call {@code title}. Keys that start with {@code x-} are the author's own. */
    public Section(Place place, String title, Node node, Findings findings, String... keys) {
        this.place = place;
        this.title = title;
        this.findings = findings;
        this.broken = !(node instanceof Node.Mapping) && !isBlank(node);
        List<String> known = List.of(keys);
        Map<String, Node.Entry> written = entriesOf(node, title, keys[0] + ": ...");
        written.forEach((key, entry) -> {
            String cause = "unknown key " + quote(key) + " in " + title;
            int colon = key.indexOf(':');
            if (known.contains(key)) {
                entries.put(key, entry);
            } else if (colon > 0 && known.contains(key.substring(0, colon))) {
                findings.mistake(entry.place(), cause, "put a space after the colon");
                entries.put(key.substring(0, colon), new Node.Entry(entry.place(), key, new Node.Broken(place)));
            } else if (!key.startsWith("x-")) {
                findings.unknown(entry.place(), cause, key, known, "remove it")
                        .ifPresent(meant -> entries.putIfAbsent(meant, entry));
            }
        });
    }

    /** How a constant is written in a file: {@code DROP_OLDEST} is {@code drop-oldest}. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static boolean isBlank(Node node) {
        return node instanceof Node.Scalar scalar
                && BLANKS.contains(scalar.text().strip());
    }

    public String title() {
        return title;
    }

    public Place place() {
        return place;
    }

    /** The line of a key, or of the section if the key is absent. */
    public Place place(String key) {
        Node.Entry entry = entries.get(key);
        return entry == null ? place : entry.place();
    }

    /** Whether this was not written as keys and values at all, which has been reported. */
    public boolean isBroken() {
        return broken;
    }

    /** Whether the author gave {@code key} a value, usable or not. */
    public boolean has(String key) {
        return broken || node(key).isPresent();
    }

    /** Whether {@code key} was meant to hold named entries, but they cannot be read. */
    public boolean hidesEntries(String key) {
        return has(key) && !(node(key).orElse(null) instanceof Node.Mapping);
    }

    public void require(String key, String example) {
        if (!has(key)) {
            findings.mistake(place(key), title + " has no " + quote(key), "add " + key + ": " + example);
        }
    }

    public Section section(String key, String... keys) {
        Node node = node(key).orElse(new Node.Mapping(place, List.of()));
        return new Section(place(key), quote(key) + " of " + title, node, findings, keys);
    }

    /** The entries under {@code key}, whose names the author chooses. */
    public Collection<Node.Entry> named(String key) {
        return node(key)
                .map(node -> entriesOf(node, quote(key) + " of " + title, "NAME: ...")
                        .values())
                .orElse(List.of());
    }

    /** The items under {@code key}. A single one needs no brackets, and blank ones are left out. */
    public List<Node> list(String key) {
        return node(key).map(node -> node instanceof Node.Sequence list ? list.items() : List.of(node)).stream()
                .flatMap(List::stream)
                .filter(item -> !isBlank(item))
                .toList();
    }

    /** The value of {@code key}, or one of its items, as it was written. */
    public Optional<Node.Scalar> scalar(String key, Node node) {
        if (node instanceof Node.Sequence || node instanceof Node.Mapping) {
            findings.mistake(
                    node.place(),
                    quote(key) + " of " + title + " holds " + describe(node) + " where a single value belongs",
                    "give one value, in quotes if it has brackets or colons");
        }
        return node instanceof Node.Scalar scalar ? Optional.of(scalar) : Optional.empty();
    }

    public Optional<String> text(String key) {
        return node(key)
                .flatMap(node -> scalar(key, node))
                .map(scalar -> scalar.text().replace('\u00A0', ' ').strip());
    }

    public Optional<Path> path(String key) {
        return node(key).flatMap(node -> path(key, node));
    }

    public Optional<Path> path(String key, Node node) {
        try {
            return scalar(key, node)
                    .map(path -> path.base().resolve(path.text().strip()).normalize());
        } catch (InvalidPathException e) {
            findings.mistake(
                    node.place(),
                    quote(e.getInput()) + " is not a path (" + e.getReason() + ")",
                    "use one that this system and its locale can name");
            return Optional.empty();
        }
    }

    /** A path that is a part of the value of {@code key}. */
    public Optional<Path> path(String key, String part) {
        return node(key)
                .flatMap(node -> scalar(key, node))
                .flatMap(whole -> path(key, new Node.Scalar(whole.place(), part, whole.base())));
    }

    public Optional<Integer> integer(String key, int least, int most) {
        return parse(
                key,
                "use a whole number from " + least + " to " + most,
                text -> Optional.of(text)
                        .filter(digits -> digits.matches("\\+?[0-9]{1,9}"))
                        .map(Integer::valueOf)
                        .filter(value -> value >= least && value <= most));
    }

    public Optional<Boolean> flag(String key) {
        return parse(key, "use true or false", text -> Optional.ofNullable(TRUTHS.get(text.toLowerCase(Locale.ROOT))));
    }

    public Optional<Duration> duration(String key) {
        return parse(key, Durations.REMEDY, Durations::parse);
    }

    public <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
        Map<String, E> choices = new LinkedHashMap<>();
        for (E constant : type.getEnumConstants()) {
            choices.put(word(constant), constant);
        }
        return text(key).flatMap(text -> {
            E chosen = choices.get(text.toLowerCase(Locale.ROOT).replace('_', '-'));
            if (chosen == null) {
                String cause = "unknown " + key + " " + quote(text) + " in " + title;
                findings.unknown(place(key), cause, text, choices.keySet(), "remove it");
            }
            return Optional.ofNullable(chosen);
        });
    }

    public <T> Optional<T> parse(String key, String remedy, Function<String, Optional<T>> parser) {
        return text(key).flatMap(text -> {
            Optional<T> value = parser.apply(text);
            if (value.isEmpty()) {
                findings.mistake(place(key), quote(key) + " of " + title + " is " + quote(text), remedy);
            }
            return value;
        });
    }

    private Optional<Node> node(String key) {
        return Optional.ofNullable(entries.get(key)).map(Node.Entry::value).filter(node -> !isBlank(node));
    }

    private Map<String, Node.Entry> entriesOf(Node node, String what, String example) {
        Map<String, Node.Entry> found = new LinkedHashMap<>();
        if (node instanceof Node.Mapping mapping) {
            for (Node.Entry entry : mapping.entries()) {
                Node.Entry first = found.putIfAbsent(entry.key(), entry);
                if (first != null) {
                    findings.mistake(
                            entry.place(),
                            quote(entry.key()) + " appears twice in " + what + ", first on line "
                                    + first.place().line(),
                            "rename or remove one");
                }
            }
        } else if (!(node instanceof Node.Broken) && !isBlank(node)) {
            findings.mistake(
                    node.place(), what + " is " + describe(node), "write it as keys and values: {" + example + "}");
        }
        return found;
    }

    private static String describe(Node node) {
        return node instanceof Node.Scalar scalar
                ? quote(scalar.text())
                : node instanceof Node.Sequence ? "a list" : "keys and values";
    }
}
