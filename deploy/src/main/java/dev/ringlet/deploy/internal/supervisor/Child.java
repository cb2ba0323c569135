package dev.ringlet.deploy.internal.supervisor;

import dev.ringlet.deploy.RunException;
import dev.ringlet.runtime.RunFiles;
import dev.ringlet.runtime.plan.Plan.ProcessPlan;
import dev.ringlet.runtime.worker.WorkerMain;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One life of a worker's JVM, with its output passed on line by line under the process's name. */
final class Child {
    /** The exit status after SIGKILL, which comes from outside and so is never the worker's fault. */
    private static final int KILLED = 128 + 9;

    private static final long DEATH_MILLIS = 5_000;
    private static final long OUTPUT_MILLIS = 200;

    private final Process process;
    private final List<Thread> pumps;

    private Child(Process process, String name, Console console) {
        this.process = process;
        pumps = List.of(
                pump(name, process.inputReader(), console.out()), pump(name, process.errorReader(), console.err()));
    }

    static Child start(RunFiles files, int index, Console console, Runnable onExit) {
        ProcessPlan plan = files.plan().processes().get(index);
        try {
            Process process = new ProcessBuilder(command(files, plan, index)).start();
            var unused = process.onExit().thenRun(onExit);
            return new Child(process, plan.name(), console);
        } catch (IOException e) {
            throw new RunException("cannot start process " + plan.name() + ": " + e.getMessage(), e);
        }
    }

    private static List<String> command(RunFiles files, ProcessPlan plan, int index) {
        // Terminals and service managers signal the whole group. Only the supervisor should hear: workers must drain.
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", "trap '' INT HUP TERM; exec \"$@\"", "sh"));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");
        command.add("--enable-native-access=ALL-UNNAMED");
        command.add("-XX:-UsePerfData"); // Its file would outlive a kill -9.
        command.add("-XX:+ExitOnOutOfMemoryError");
        if (plan.jvmOptions().stream().noneMatch(option -> option.matches("-XX:\\+Use.*GC"))) {
            command.add("-XX:+UseSerialGC"); // No threads of its own, and the cheapest barriers.
        }
        command.addAll(plan.jvmOptions());
        command.add(
                "-D" + WorkerMain.SUPERVISOR_PROPERTY + "=" + files.control().supervisorPid());
        command.addAll(List.of("-cp", classpath(files.plan().classpath()), WorkerMain.class.getName()));
        command.addAll(List.of(files.directory().toString(), Integer.toString(index)));
        return command;
    }

    /** A JVM opens each jar ahead of the class that it seeks, so libraries that few workers use go last. */
    private static String classpath(List<Path> deployment) {
        Map<Boolean, List<String>> inherited = Stream.of(
                        System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .collect(Collectors.partitioningBy(entry -> entry.matches("(.*/)?(?!ringlet-|agrona-)[^/]*\\.jar")));
        List<String> entries = new ArrayList<>(inherited.getOrDefault(false, List.of()));
        deployment.forEach(entry -> entries.add(entry.toString()));
        entries.addAll(inherited.getOrDefault(true, List.of()));
        return String.join(File.pathSeparator, entries);
    }

    private static Thread pump(String name, BufferedReader from, Consumer<String> to) {
        Thread thread = new Thread(
                () -> {
                    try (from) {
                        for (String line; (line = from.readLine()) != null; ) {
                            to.accept("[" + name + "] " + line);
                        }
                    } catch (IOException closed) {
                        // The process is gone.
                    }
                },
                "ringlet-output-" + name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    long pid() {
        return process.pid();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    boolean endedWell() {
        return process.exitValue() == 0;
    }

    boolean wasAtFault() {
        return process.exitValue() != KILLED;
    }

    String describeExit() {
        int status = process.exitValue();
        if (status == WorkerMain.HUNG) {
            return "was ended by its watchdog";
        }
        return wasAtFault() ? "exited with status " + status : "was killed by SIGKILL";
    }

    boolean join(long millis) throws InterruptedException {
        return process.waitFor(millis, TimeUnit.MILLISECONDS);
    }

    /** Through the handle, since {@code Process.destroyForcibly} would also discard unread output. */
    void kill() {
        process.toHandle().destroyForcibly();
    }

    /** Lets the last words of a dying process come out before anything is said about it. */
    void awaitOutput() {
        try {
            join(DEATH_MILLIS);
            for (Thread pump : pumps) {
                pump.join(OUTPUT_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
