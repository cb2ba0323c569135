package dev.ringlet.deploy.internal.check;

import static dev.ringlet.deploy.internal.document.Findings.quote;

import dev.ringlet.deploy.DeploymentException;
import dev.ringlet.deploy.internal.analysis.Timing;
import dev.ringlet.deploy.internal.document.Findings;
import dev.ringlet.deploy.internal.document.Node;
import dev.ringlet.deploy.internal.document.Readings;
import dev.ringlet.deploy.internal.document.Section;
import dev.ringlet.deploy.internal.document.YamlFile;
import dev.ringlet.deploy.internal.hosts.Share;
import dev.ringlet.deploy.internal.record.Recording;
import dev.ringlet.runtime.internal.plan.Plan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A deployment that has passed its checks, or one host's share of it.
 *
 * @param bufferBytes the shared memory that it takes beside the plan's files
 * @param warnings each as {@code file:line: cause; remedy}
 */
public record Checked(Plan plan, Recording recording, Timing timing, long bufferBytes, List<String> warnings) {
    private static final String[] KEYS = {
        "name",
        "classpath",
        "atomics",
        "drain",
        "set-aside",
        "hosts",
        "processes",
        "actors",
        "bridges",
        "channels",
        "record",
        "timing"
    };
    private static final Duration DRAIN = Duration.ofSeconds(5);
    private static final Path WORKING_DIRECTORY = Path.of("").toAbsolutePath();

    /**
     * Reads and checks a file, with {@code sets} as the values of its variables.
     *
     * @throws DeploymentException with every mistake
     */
    public static Checked load(Path file, Map<String, String> sets) {
        return load(file, sets, null, Machine.current());
    }

    /** As {@link #load(Path, Map)}, and then takes the share of {@code host}, unless that is null. */
    public static Checked load(Path file, Map<String, String> sets, @Nullable String host) {
        return load(file, sets, host, Machine.current());
    }

    /** As {@link #load(Path, Map, String)}, whatever CPUs and priorities this machine permits. */
    public static Checked loadForAnyMachine(Path file, Map<String, String> sets, @Nullable String host) {
        return load(file, sets, host, Timings.anyMachine());
    }

    /**
     * Checks what the builder made, whose actors' {@code classes} are loaded already.
     *
     * @throws DeploymentException with every mistake
     */
    public static Checked of(Node root, List<Class<?>> classes) {
        return of(root, classes, null);
    }

    /** As {@link #of(Node, List)}, and then takes the share of {@code host}, unless that is null. */
    public static Checked of(Node root, List<Class<?>> classes, @Nullable String host) {
        return check(root, WORKING_DIRECTORY, classes, host, Machine.current(), new Findings());
    }

    static Checked load(Path file, Map<String, String> sets, @Nullable String host, Machine machine) {
        return new Readings(file, sets)
                .checked((root, findings) -> check(root, YamlFile.folderOf(file), List.of(), host, machine, findings));
    }

    private static Checked check(
            Node root, Path folder, List<Class<?>> classes, @Nullable String host, Machine machine, Findings findings) {
        Section top = new Section(root.place(), "the deployment", root, findings, KEYS);
        top.require("name", "NAME");
        String name = top.text("name").orElse("unnamed");
        Names.DOTTED.check(top.place("name"), "the deployment", name, findings);
        Duration drain = top.duration("drain").orElse(DRAIN);
        Path setAside = setAside(top, name, findings);
        Size.requireCounts(top, findings);
        Hosts hosts = new Hosts(top, host, findings);
        try (Classpath classpath = new Classpath(top, classes, findings)) {
            Sharing sharing = new Sharing(top, classpath, findings);
            Processes processes = new Processes(top, hosts, findings);
            Actors actors = new Actors(top, folder, processes, classpath, findings);
            List<Plan.ChannelPlan> channels = new Channels(actors, findings).read(top);
            Processes.Used used = processes.used();
            machine.check(hosts.here(used), findings);
            hosts.check(used, actors, channels);
            sharing.check(actors);
            Recording recording = Recording.read(top, actors.byName().keySet(), findings);
            Timing timing = Timings.read(top, actors, sharing.offer(), machine, findings);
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
            long bufferBytes = sharing.bufferBytes();
            if (host != null) {
                Share share = hosts.share(host, plan, used);
                plan = share.plan();
                bufferBytes += share.driverBytes();
            }
            Size.requireMappings(top.place("channels"), plan, Size.mappingsAllowed(), findings);
            return new Checked(plan, recording, timing, bufferBytes, findings.warnings());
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
