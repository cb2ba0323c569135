package dev.ringlet.deploy.internal.check;

import static dev.ringlet.deploy.internal.document.Findings.quote;

import dev.ringlet.deploy.DeploymentException;
import dev.ringlet.deploy.internal.document.Findings;
import dev.ringlet.deploy.internal.document.Node;
import dev.ringlet.deploy.internal.document.Section;
import dev.ringlet.deploy.internal.document.YamlFile;
import dev.ringlet.deploy.internal.record.Recording;
import dev.ringlet.runtime.plan.Plan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** A deployment that has passed its checks. Each warning reads {@code file:line: cause; remedy}. */
public record Checked(Plan plan, Recording recording, long bufferBytes, List<String> warnings) {
    private static final String[] KEYS = {
        "name", "classpath", "atomics", "drain", "set-aside", "processes", "actors", "bridges", "channels", "record"
    };
    private static final Duration DRAIN = Duration.ofSeconds(5);
    private static final Path WORKING_DIRECTORY = Path.of("").toAbsolutePath();

    /**
     * Reads and checks a file, with {@code sets} as the values of its variables.
     *
     * @throws DeploymentException with every mistake
     */
    public static Checked load(Path file, Map<String, String> sets) {
        return load(file, sets, Machine.current());
    }

    /**
     * Checks what the builder made, whose actors' {@code classes} are loaded already.
     *
     * @throws DeploymentException with every mistake
     */
    public static Checked of(Node root, List<Class<?>> classes) {
        return check(root, WORKING_DIRECTORY, classes, Machine.current(), new Findings());
    }

    static Checked load(Path file, Map<String, String> sets, Machine machine) {
        Findings findings = new Findings();
        return check(YamlFile.read(file, sets, findings), YamlFile.folderOf(file), List.of(), machine, findings);
    }

    private static Checked check(Node root, Path folder, List<Class<?>> classes, Machine machine, Findings findings) {
        Section top = new Section(root.place(), "the deployment", root, findings, KEYS);
        top.require("name", "NAME");
        String name = top.text("name").orElse("unnamed");
        Names.DOTTED.check(top.place("name"), "the deployment", name, findings);
        Duration drain = top.duration("drain").orElse(DRAIN);
        Path setAside = setAside(top, name, findings);
        try (Classpath classpath = new Classpath(top, classes, findings)) {
            Sharing sharing = new Sharing(top, classpath, findings);
            Processes processes = new Processes(top, findings);
            Actors actors = new Actors(top, folder, processes, classpath, findings);
            List<Plan.ChannelPlan> channels = new Channels(actors, findings).read(top);
            Processes.Used used = processes.used();
            machine.check(used, findings);
            sharing.check(actors);
            Recording recording = Recording.read(top, actors.byName().keySet(), findings);
            findings.throwIfAny(DeploymentException.Kind.FAILED_CHECK);
            Plan plan = new Plan(
                    name,
                    classpath.entries(),
                    sharing.provider(),
                    drain,
                    setAside,
                    used.processPlans(),
                    used.threadPlans(machine.usualIdle()),
                    actors.plans(),
                    channels);
            return new Checked(plan, recording, sharing.bufferBytes(), findings.warnings());
        }
    }

    private static Path setAside(Section top, String name, Findings findings) {
        Path folder = top.path("set-aside")
                .orElseGet(() -> WORKING_DIRECTORY.resolve((Names.DOTTED.allows(name) ? name : "") + "-set-aside"));
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            findings.mistake(
                    top.place("set-aside"),
                    "the set-aside folder " + quote(folder.toString()) + " is a file",
                    "name a folder with set-aside: FOLDER");
        }
        return folder;
    }
}
