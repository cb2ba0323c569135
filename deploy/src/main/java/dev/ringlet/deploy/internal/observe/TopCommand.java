package dev.ringlet.deploy.internal.observe;

import dev.ringlet.deploy.internal.cli.Json;
import dev.ringlet.deploy.internal.cli.RunChoice;
import dev.ringlet.deploy.internal.observe.WatchedRun.Fate;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "top", description = "Show a run's rates, queues, handler times and errors until it ends.")
public final class TopCommand implements Callable<Integer> {
    @Mixin
    RunChoice run = new RunChoice();

    @Mixin
    Interval interval = new Interval();

    @Option(names = "--once", description = "Print the figures of one interval, and exit.")
    boolean once;

    @Option(names = "--json", description = "Print one JSON object a line.")
    boolean json;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Terminal terminal = once || json ? null : Terminal.ofOutput();
        try (WatchedRun watched = WatchedRun.in(run.existing())) {
            Sampler sampler = new Sampler(watched);
            Snapshot now = sampler.take();
            if (terminal != null || sampler.fate() != Fate.ALIVE) {
                show(now, terminal); // It has no rates yet, which a program would not expect.
            }
            for (boolean more = true; more && sampler.fate() == Fate.ALIVE; more = !once && !System.out.checkError()) {
                interval.pause();
                show(sampler.take(), terminal);
            }
            if (sampler.fate() != Fate.ALIVE) {
                System.err.println("ringlet: the run " + sampler.fate().news);
            }
        }
        return ExitCode.OK;
    }

    private void show(Snapshot now, @Nullable Terminal terminal) throws InterruptedException {
        if (json) {
            System.out.println(Json.of(now));
        } else if (terminal != null) {
            terminal.draw(rows -> TopScreen.lines(now, rows));
        } else {
            System.out.println(String.join("\n", TopScreen.lines(now, Integer.MAX_VALUE)) + (once ? "" : "\n"));
        }
    }
}
