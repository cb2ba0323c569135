package dev.ringlet.affinity.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads procfs and sysfs. Containers and older kernels hide parts of both, so what is missing reads as empty. */
public final class KernelFiles {
    public static final Path STATUS = Path.of("/proc/self/status");
    public static final Path CPUS = Path.of("/sys/devices/system/cpu");
    private static final Path LIMITS = Path.of("/proc/self/limits");

    private KernelFiles() {}

    public static String read(Path file) {
        try {
            return Files.readString(file, ISO_8859_1).strip();
        } catch (IOException e) {
            return "";
        }
    }

    /** The rest of the line that starts with the label. */
    public static String field(Path file, String label) {
        String text = "\n" + read(file) + "\n";
        int line = text.indexOf("\n" + label);
        if (line < 0) {
            return "";
        }
        int start = line + 1 + label.length();
        return text.substring(start, text.indexOf('\n', start)).strip();
    }

    /** A resource's soft limit: a number, "unlimited" or "unknown". */
    public static String softLimit(String label) {
        String columns = field(LIMITS, label);
        int end = columns.indexOf(' ');
        return end < 0 ? "unknown" : columns.substring(0, end);
    }
}
