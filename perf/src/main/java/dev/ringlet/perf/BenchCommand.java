package dev.ringlet.perf;

import dev.ringlet.deploy.internal.cli.Subcommand;
import dev.ringlet.deploy.internal.cli.Table;
import dev.ringlet.perf.bridge.BridgeSuite;
import dev.ringlet.perf.ipc.IpcSuite;
import dev.ringlet.perf.mcapi.McapiSuite;
import dev.ringlet.perf.measure.Benchmark;
import dev.ringlet.perf.measure.Comparison;
import dev.ringlet.perf.observe.ObserveSuite;
import dev.ringlet.perf.recovery.RecoverySuite;
import dev.ringlet.perf.sync.SyncSuite;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ringlet bench}. */
@Command(name = "bench", description = "Measure Ringlet beside its peers. Needs two CPUs and nothing else running.")
public final class BenchCommand implements Subcommand {
    @Parameters(paramLabel = "SUITE", description = "ipc, recovery, sync, bridge, observe or mcapi.")
    String suite = "";

    @Option(names = "--quick", description = "Fewer rounds, to end within 45 s.")
    boolean quick;

    @Option(names = "--json", description = "Print one JSON object a line.")
    boolean json;

    @Option(names = "--case", paramLabel = "CASE", description = "Run only this case; may be repeated.")
    List<String> chosen = new ArrayList<>();

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Benchmark cases =
                switch (suite) {
                    case "ipc" -> new IpcSuite();
                    case "recovery" -> new RecoverySuite();
                    case "sync" -> new SyncSuite();
                    case "bridge" -> new BridgeSuite();
                    case "observe" -> new ObserveSuite();
                    case "mcapi" -> new McapiSuite();
                    case "scale" -> new dev.ringlet.perf.scale.ScaleSuite();
                    default ->
                        throw usage("there is no suite '" + suite
                                + "'; choose ipc, recovery, sync, bridge, observe or mcapi");
                };
        if (!cases.cases().containsAll(chosen)) {
            throw usage("the cases of " + suite + " are " + String.join(", ", cases.cases()));
        }
        Table table = new Table("case", "metric", "value", "peer", "peerValue", "ratio", "ratioLow", "ratioHigh");
        for (var result : cases.measureAll(chosen.isEmpty() ? cases.cases() : chosen, quick)) {
            for (Comparison row : result.rows()) {
                table.add(
                        result.name(),
                        row.metric(),
                        rounded(row.value()),
                        row.peer(),
                        rounded(row.peerValue()),
                        rounded(row.ratio()),
                        rounded(row.ratioLow()),
                        rounded(row.ratioHigh()));
            }
        }
        System.out.print(json ? String.join("\n", table.toJsonObjects()) + "\n" : table.toText());
        return ExitCode.OK;
    }

    private ParameterException usage(String problem) {
        return new ParameterException(spec.commandLine(), problem);
    }

    /** Null for a ratio to zero. */
    private static @Nullable Number rounded(double value) {
        if (!Double.isFinite(value)) {
            return null;
        }
        if (value >= 1000 || value == Math.rint(value)) {
            return Math.round(value);
        }
        return BigDecimal.valueOf(value).setScale(value < 0.001 ? 6 : 3, RoundingMode.HALF_UP);
    }
}
