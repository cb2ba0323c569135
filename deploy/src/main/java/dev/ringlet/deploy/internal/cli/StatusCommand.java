package dev.ringlet.deploy.internal.cli;

import dev.ringlet.deploy.internal.observe.Sampler;
import dev.ringlet.deploy.internal.observe.Snapshot;
import dev.ringlet.deploy.internal.observe.Snapshot.ActorRow;
import dev.ringlet.deploy.internal.observe.Snapshot.ChannelRow;
import dev.ringlet.deploy.internal.observe.Snapshot.ProcessRow;
import dev.ringlet.deploy.internal.observe.Snapshot.ReceiverRow;
import dev.ringlet.deploy.internal.observe.WatchedRun;
import java.io.IOException;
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
        Snapshot now;
        try (WatchedRun watched = WatchedRun.in(run.existing())) {
            now = new Sampler(watched).take();
        }
        if (json) {
            System.out.println("{\"name\":" + Json.of(now.name()) + ",\"pid\":" + now.pid() + ",\"phase\":"
                    + Json.of(now.phase()) + ",\"processes\":" + processes(now).toJson() + ",\"actors\":"
                    + actors(now).toJson() + ",\"receivers\":" + receivers(now).toJson() + "}");
        } else {
            System.out.println(now.headline());
            System.out.print("\n" + processes(now).toText() + "\n" + actors(now).toText() + "\n"
                    + receivers(now).toText());
            now.holdUps().forEach(System.out::println);
        }
        return ExitCode.OK;
    }

    private static Table processes(Snapshot now) {
        Table table = new Table("name", "pid", "state", "restarts");
        for (ProcessRow process : now.processes()) {
            table.add(process.name(), process.pid(), process.state(), process.restarts());
        }
        return table;
    }

    private static Table actors(Snapshot now) {
        Table table =
                new Table("name", "process", "handled", "deadlineMisses", "overruns", "errors", "restarts", "setAside");
        for (ActorRow actor : now.actors()) {
            table.add(
                    actor.name(),
                    actor.process(),
                    actor.handled(),
                    actor.deadlineMisses(),
                    actor.overruns(),
                    actor.errors(),
                    actor.restarts(),
                    actor.setAside());
        }
        return table;
    }

    private static Table receivers(Snapshot now) {
        Table table = new Table("name", "channel", "kind", "lag", "capacity", "dropped");
        for (ChannelRow channel : now.channels()) {
            for (ReceiverRow to : channel.to()) {
                table.add(to.name(), channel.name(), channel.kind(), to.lag(), channel.capacity(), to.dropped());
            }
        }
        return table;
    }
}
