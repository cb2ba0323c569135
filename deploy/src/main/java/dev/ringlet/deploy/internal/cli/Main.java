package dev.ringlet.deploy.internal.cli;

import dev.ringlet.affinity.AffinityException;
import dev.ringlet.atomics.AtomicsException;
import dev.ringlet.deploy.DeploymentException;
import dev.ringlet.deploy.RunException;
import dev.ringlet.deploy.internal.analysis.AnalyzeCommand;
import dev.ringlet.deploy.internal.device.ConformCommand;
import dev.ringlet.deploy.internal.device.DeviceCommand;
import dev.ringlet.deploy.internal.doctor.DoctorCommand;
import dev.ringlet.deploy.internal.latency.LatencyCommand;
import dev.ringlet.deploy.internal.observe.DashboardCommand;
import dev.ringlet.deploy.internal.observe.GraphCommand;
import dev.ringlet.deploy.internal.observe.TapCommand;
import dev.ringlet.deploy.internal.observe.TopCommand;
import dev.ringlet.deploy.internal.pack.PackCommand;
import dev.ringlet.deploy.internal.project.NewCommand;
import dev.ringlet.deploy.internal.record.JournalCommand;
import dev.ringlet.deploy.internal.record.ReplayCommand;
import dev.ringlet.deploy.internal.stress.StressCommand;
import dev.ringlet.transport.ChannelException;
import java.io.IOException;
import java.util.List;
import java.util.ServiceLoader;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Exits with 0 on success, 1 when a run or check fails, and 2 for bad usage or an unreadable file. */
@Command(
        name = "ringlet",
        description = "Runs actors that talk through shared memory.",
        versionProvider = Version.class)
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            NewCommand.class,
            RunCommand.class,
            CheckCommand.class,
            StatusCommand.class,
            StopCommand.class,
            CleanCommand.class,
            TopCommand.class,
            TapCommand.class,
            GraphCommand.class,
            DashboardCommand.class,
            ReplayCommand.class,
            JournalCommand.class,
            DeviceCommand.class,
            ConformCommand.class,
            AnalyzeCommand.class,
            StressCommand.class,
            LatencyCommand.class,
            DoctorCommand.class,
            PackCommand.class,
            SchemaCommand.class,
            CompletionCommand.class);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] args) {
        CommandLine ringlet = new CommandLine(new Main());
        for (Class<?> command : COMMANDS) {
            try {
                ringlet.addSubcommand(command);
            } catch (NoClassDefFoundError leftOut) {
                // A pack has only the libraries that its deployment needs.
            }
        }
        ServiceLoader.load(Subcommand.class).forEach(ringlet::addSubcommand);
        System.exit(ringlet.setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setParameterExceptionHandler(Main::explainUsage)
                .setExecutionExceptionHandler(Main::explainFailure)
                .execute(args));
    }

    private static int explainUsage(ParameterException e, String[] args) {
        CommandLine command = e.getCommandLine();
        if (args.length == 0) {
            command.usage(System.err);
        } else {
            System.err.println("ringlet: " + e.getMessage());
            UnmatchedArgumentException.printSuggestions(e, System.err);
            System.err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCode.USAGE;
    }

    private static int explainFailure(Exception e, CommandLine command, ParseResult parsed) throws Exception {
        if (e instanceof DeploymentException mistakes) {
            System.err.println(mistakes.getMessage());
            return mistakes.kind() == DeploymentException.Kind.FAILED_CHECK ? ExitCode.SOFTWARE : ExitCode.USAGE;
        }
        if (e instanceof RunException
                || e instanceof ChannelException
                || e instanceof AffinityException
                || e instanceof AtomicsException) {
            System.err.println("ringlet: " + e.getMessage());
            return ExitCode.SOFTWARE;
        }
        if (e instanceof IOException) {
            System.err.println("ringlet: " + e);
            return ExitCode.USAGE;
        }
        throw e;
    }
}
