package dev.ringlet.deploy.internal.cli;

import dev.ringlet.atomics.internal.Leases;
import dev.ringlet.runtime.Control;
import dev.ringlet.runtime.Control.Counter;
import dev.ringlet.runtime.Control.ProcessState;
import dev.ringlet.runtime.RunFiles;
import dev.ringlet.runtime.plan.Plan;
import dev.ringlet.runtime.plan.Plan.ChannelPlan;
import dev.ringlet.runtime.plan.Plan.Port;
import dev.ringlet.transport.Overflow;
import dev.ringlet.transport.internal.ChannelFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "status", description = "Show a run's processes, actors and queues, without disturbing it.")
final class StatusCommand implements Callable<Integer> {
    @Mixin
    RunChoice run = new RunChoice();

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Override
    public Integer call() throws IOException {
        Path directory = run.existing();
        try (RunFiles files = RunFiles.observe(directory);
                Leases leases = Leases.open(RunFiles.locksFile(directory))) {
            String name = files.plan().name();
            long pid = files.control().supervisorPid();
            String phase = leases.isHeld(RunFiles.SUPERVISOR_ROLE)
                    ? word(files.control().phase())
                    : "dead";
            Table processes = processes(files, leases);
            Table actors = actors(files);
            List<String> holdUps = new ArrayList<>();
            Table receivers = receivers(files, holdUps);
            if (json) {
                System.out.println(
                        "{\"name\":" + Table.json(name) + ",\"pid\":" + pid + ",\"phase\":" + Table.json(phase)
                                + ",\"processes\":" + processes.toJson() + ",\"actors\":" + actors.toJson()
                                + ",\"receivers\":" + receivers.toJson() + "}");
            } else {
                System.out.println(name + " (pid " + pid + ") in " + directory + ": " + phase);
                System.out.print("\n" + processes.toText() + "\n" + actors.toText() + "\n" + receivers.toText());
                holdUps.forEach(System.out::println);
            }
            return ExitCode.OK;
        }
    }

    private static Table processes(RunFiles files, Leases leases) {
        Control control = files.control();
        boolean supervised = leases.isHeld(RunFiles.SUPERVISOR_ROLE);
        Table table = new Table("name", "pid", "state", "restarts");
        for (int i = 0; i < files.plan().processes().size(); i++) {
            ProcessState state = control.isProcessReady(i) ? ProcessState.RUNNING : control.state(i);
            boolean dead = !leases.isHeld(RunFiles.roleOf(i)) && (state == ProcessState.RUNNING || !supervised);
            table.add(
                    files.plan().processes().get(i).name(),
                    control.pid(i),
                    dead ? "dead" : word(state),
                    control.restarts(i));
        }
        return table;
    }

    private static Table actors(RunFiles files) {
        Plan plan = files.plan();
        Table table =
                new Table("name", "process", "handled", "deadlineMisses", "overruns", "errors", "restarts", "setAside");
        for (int i = 0; i < plan.actors().size(); i++) {
            List<Object> row = new ArrayList<>(List.of(
                    plan.actors().get(i).name(),
                    plan.processes().get(plan.processOf(i)).name()));
            for (Counter counter : Counter.values()) {
                row.add(files.control().count(i, counter));
            }
            table.add(row.toArray());
        }
        return table;
    }

    private static Table receivers(RunFiles files, List<String> holdUps) {
        Plan plan = files.plan();
        Table table = new Table("name", "channel", "kind", "lag", "capacity", "dropped");
        for (int i = 0; i < plan.channels().size(); i++) {
            ChannelPlan channel = plan.channels().get(i);
            ChannelFile file = files.channel(i);
            int capacity = channel.shape().capacity();
            for (int receiver = 0; receiver < channel.to().size(); receiver++) {
                Port port = channel.to().get(receiver);
                String name = plan.nameOf(port);
                long lag = file.backlog(receiver);
                table.add(name, channel.name(), word(channel.shape().kind()), lag, capacity, file.dropped(receiver));
                if (lag >= capacity && channel.shape().receivers().get(receiver) == Overflow.HOLD) {
                    holdUps.add(name + " is " + lag + " messages behind and holds up " + channel.name());
                }
            }
        }
        return table;
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
