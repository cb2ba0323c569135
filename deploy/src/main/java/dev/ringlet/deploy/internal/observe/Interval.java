package dev.ringlet.deploy.internal.observe;

import dev.ringlet.deploy.internal.cli.Time;
import dev.ringlet.runtime.internal.plan.Durations;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The argument of a command that looks at a run again and again. */
final class Interval {
    private static final Duration SHORTEST = Duration.ofMillis(10);

    @Spec(Spec.Target.MIXEE)
    CommandSpec spec = CommandSpec.create();

    private Duration length = Duration.ofSeconds(1);

    @Option(
            names = "--interval",
            paramLabel = "TIME",
            converter = Time.class,
            description = "From one look to the next. Default: 1s.")
    void set(Duration wanted) {
        if (wanted.compareTo(SHORTEST) < 0) {
            throw new ParameterException(
                    spec.commandLine(), "--interval is too short; use " + Durations.format(SHORTEST) + " or more");
        }
        length = wanted;
    }

    Duration length() {
        return length;
    }

    void pause() throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(length.toNanos());
    }
}
