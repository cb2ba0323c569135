package dev.ringlet.deploy.internal.doctor;

import dev.ringlet.affinity.NativeLibrary;
import dev.ringlet.deploy.internal.cli.DeploymentFile;
import dev.ringlet.deploy.internal.cli.Json;
import dev.ringlet.deploy.internal.cli.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ringlet doctor}. It advises, so it succeeds whatever it finds. */
@Command(name = "doctor", description = "Say what on this host will hurt latency, and how to mend it. Changes nothing.")
public final class DoctorCommand implements Runnable {
    @ArgGroup(exclusive = false)
    @Nullable
    DeploymentFile deployment;

    @Option(names = "--json", description = "Print one JSON object a line.")
    boolean json;

    @Override
    public void run() {
        Needs needs = deployment == null ? Needs.ofAnyDeployment() : Needs.of(deployment.loadForAnyMachine());
        List<Diagnosis> all = examine(new Kernel(Path.of("/")), needs, NativeLibrary.whyUnavailable());
        if (json) {
            all.forEach(diagnosis -> System.out.println(Json.of(diagnosis)));
        } else {
            System.out.print(toText(all));
        }
    }

    static List<Diagnosis> examine(Kernel kernel, Needs needs, String whyNoNative) {
        return Stream.of(
                        new CpuChecks(kernel, needs).all(),
                        new TimeChecks(kernel, needs).all(),
                        new MemoryChecks(kernel, needs).all(),
                        new PermissionChecks(kernel, needs, whyNoNative).all())
                .flatMap(List::stream)
                .toList();
    }

    private static String toText(List<Diagnosis> all) {
        Table table = new Table("check", "verdict", "found");
        for (Diagnosis diagnosis : all) {
            table.add(diagnosis.check(), diagnosis.verdict(), diagnosis.found());
            if (diagnosis.remedy() != null) {
                table.add("", "", "remedy: " + diagnosis.remedy());
            }
        }
        return table.toText();
    }
}
