package dev.ringlet.deploy.internal.cli;

import dev.ringlet.deploy.internal.check.Checked;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of a command that reads a deployment. */
public final class DeploymentFile {
    @Parameters(paramLabel = "FILE", description = "The deployment, in YAML.")
    Path file = Path.of("");

    @Option(names = "--set", paramLabel = "K=V", description = "The value of $${K} in the file.")
    Map<String, String> sets = new LinkedHashMap<>();

    @Option(names = "--host", paramLabel = "NAME", description = "Only this host's share. Default: all, here.")
    @Nullable
    String host;

    /** Checks the deployment and prints its warnings. */
    public Checked load() {
        return warned(Checked.load(file, sets, host));
    }

    /** As {@link #load}, whatever CPUs and priorities this machine permits. */
    public Checked loadForAnyMachine() {
        return warned(Checked.loadForAnyMachine(file, sets, host));
    }

    private static Checked warned(Checked checked) {
        checked.warnings().forEach(System.err::println);
        return checked;
    }
}
