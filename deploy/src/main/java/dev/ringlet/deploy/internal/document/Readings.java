package dev.ringlet.deploy.internal.document;

import dev.ringlet.deploy.DeploymentException;
import dev.ringlet.runtime.internal.text.Decoded;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * The ways in which a deployment file can be meant. YAML has one, but it lets no tab indent. A file that does is read
 * with each width that an editor may give a tab, and is taken if that leaves one meaning.
 */
public final class Readings {
    private static final int NARROWEST_TAB = 2;
    private static final int WIDEST_TAB = 8;

    private record Reading(String text, Node root, Findings findings) {}

    private final Path path;
    private final Map<String, String> sets;
    private final Decoded written;
    private final Map<Node, Reading> distinct = new LinkedHashMap<>();

    /** @throws DeploymentException if there is none */
    public Readings(Path path, Map<String, String> sets) {
        this.path = path;
        this.sets = sets;
        this.written = TextFile.read(path);
        try {
            add(written.text());
        } catch (DeploymentException e) {
            if (e.kind() != DeploymentException.Kind.UNREADABLE || Blanks.firstIndentingTab(written.text()) < 0) {
                throw e;
            }
            addEachWidth();
        }
    }

    /** What {@code check} makes of the only reading, or of the only one that it does not refuse. */
    public <T> T checked(BiFunction<Node, Findings, T> check) {
        List<T> sound = new ArrayList<>();
        for (Reading reading : distinct.values()) {
            try {
                sound.add(check.apply(reading.root(), reading.findings()));
            } catch (DeploymentException e) {
                if (distinct.size() == 1) {
                    throw e;
                }
            }
        }
        return only(sound);
    }

    /** The file as YAML that any parser takes, with every value on its line. */
    String plainText() {
        return only(List.copyOf(distinct.values())).text();
    }

    private void addEachWidth() {
        Map<String, DeploymentException> faults = new LinkedHashMap<>();
        for (int width = NARROWEST_TAB; width <= WIDEST_TAB; width++) {
            String text = Blanks.expandIndentingTabs(written.text(), width);
            try {
                if (text.length() <= TextFile.MAX_BYTES) {
                    add(text);
                }
            } catch (DeploymentException e) {
                faults.put(String.valueOf(e.getMessage()), e);
            }
        }
        if (distinct.isEmpty()) {
            throw only(List.copyOf(faults.values()));
        }
    }

    private void add(String text) {
        Findings findings = new Findings();
        YamlFile yaml = new YamlFile(path, new Decoded(text, written.guessed()), sets, findings);
        Node root = yaml.root();
        distinct.putIfAbsent(root, new Reading(yaml.text(), root, findings));
    }

    private <T> T only(List<T> outcomes) {
        if (outcomes.size() != 1) {
            throw new Place(path.toString(), TextFile.lineAt(written.text(), Blanks.firstIndentingTab(written.text())))
                    .unreadable("a tab indents this line, and it is not clear how far", "indent with spaces");
        }
        return outcomes.get(0);
    }
}
