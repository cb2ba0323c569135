package dev.ringlet.perf.report;

import com.sun.management.OperatingSystemMXBean;
import dev.ringlet.affinity.Affinity;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a reader needs to know of the machine. It leaves out the machine's name, as reports get passed around. */
final class Host {
    private static final String SYSTEM = "/sys/devices/system/";

    private Host() {}

    static Map<String, String> describe() {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        String isolated = firstLine(SYSTEM + "cpu/isolated");
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Processor", cpuInfo("model name"));
        facts.put(
                "CPUs",
                Affinity.describe(Affinity.allowed()) + ", isolated: " + (isolated.isEmpty() ? "none" : isolated));
        facts.put("Hypervisor", cpuInfo("flags").contains("hypervisor") ? "yes" : "");
        facts.put("Cache", cpuInfo("cache size"));
        facts.put("Memory", Markup.number(system.getTotalMemorySize() / (double) (1 << 30)) + " GiB");
        facts.put("Governor", firstLine(SYSTEM + "cpu/cpu0/cpufreq/scaling_governor"));
        facts.put("Clock source", firstLine(SYSTEM + "clocksource/clocksource0/current_clocksource"));
        facts.put("System", system.getName() + " " + system.getVersion() + ", " + system.getArch());
        facts.put("Java", System.getProperty("java.vm.name") + " " + Runtime.version());
        facts.values().removeIf(String::isEmpty);
        return facts;
    }

    private static String cpuInfo(String key) {
        return lines("/proc/cpuinfo").stream()
                .filter(line -> line.startsWith(key))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse("");
    }

    private static String firstLine(String file) {
        return lines(file).stream().findFirst().orElse("");
    }

    private static List<String> lines(String file) {
        try {
            return Files.readAllLines(Path.of(file));
        } catch (IOException notOnThisKernel) {
            return List.of();
        }
    }
}
