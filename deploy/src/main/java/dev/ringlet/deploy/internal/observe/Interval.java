package dev.ringlet.deploy.internal.observe;

import dev.ringlet.runtime.plan.Durations;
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

    @Option(names = "--interval", paramLabel = "TIME", description = "From one look to the next. Default: 1s.")
    void set(String text) {
        length = Durations.parse(text)
                .filter(parsed -> parsed.compareTo(SHORTEST) >= 0)
                .orElseThrow(() -> new ParameterException(
                        spec.commandLine(),
                        "--interval cannot be '" + text + "'; " + Durations.REMEDY + " and at least 10ms"));
    }

    Duration length() {
        return length;
    }

    void pause() throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(length.toNanos());
    }
}
