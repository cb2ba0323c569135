package dev.ringlet.deploy.internal.cli;

import dev.ringlet.deploy.internal.check.Checked;
import dev.ringlet.runtime.internal.RunFiles;
import dev.ringlet.runtime.internal.plan.Plan;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "check", description = "Report every mistake in a deployment, and the memory it will take.")
final class CheckCommand implements Runnable {
    @Mixin
    DeploymentFile deployment = new DeploymentFile();

    @Override
    public void run() {
        Checked checked = deployment.load();
        Plan plan = checked.plan();
        long bytes = RunFiles.bytesNeeded(plan) + checked.bufferBytes();
        System.out.printf(
                Locale.ROOT,
                "%s is sound. Processes: %d, threads: %d, actors: %d, channels: %d. Shared memory: %d bytes (%.1f MiB).%n",
                plan.name(),
                plan.processes().size(),
                plan.threads().size(),
                plan.actors().size(),
                plan.channels().size(),
                bytes,
                bytes / (double) (1 << 20));
    }
}
