package dev.ringlet.affinity.internal;

import dev.ringlet.affinity.Affinity;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** How the machine's online CPUs share cores, packages and memory. Needs no native library. */
public final class CpuTopology {
    private static final String NODE = "node";

    private final List<Cpu> cpus;

    /**
     * One hardware thread.
     *
     * @param id its number, as {@link Affinity#pin} takes it
     * @param core its core's number, which is unique at most within the package
     * @param physicalPackage its socket's number
     * @param numaNode its memory node
     * @param siblings the other hardware threads of its core, in ascending order
     * @param isolated whether the kernel keeps unpinned threads off it ({@code isolcpus})
     */
    public record Cpu(int id, int core, int physicalPackage, int numaNode, List<Integer> siblings, boolean isolated) {
        public Cpu {
            siblings = List.copyOf(siblings);
        }
    }

    private CpuTopology(List<Cpu> cpus) {
        this.cpus = List.copyOf(cpus);
    }

    /** Reads sysfs. Where that is silent, a CPU counts as a core of its own in package 0 and node 0. */
    public static CpuTopology read() {
        return read(KernelFiles.CPUS);
    }

    static CpuTopology read(Path root) {
        BitSet online = CpuList.parse(KernelFiles.read(root.resolve("online")));
        if (online.isEmpty()) {
            online = Affinity.allowed();
        }
        BitSet isolated = CpuList.parse(KernelFiles.read(root.resolve("isolated")));
        List<Cpu> cpus = new ArrayList<>();
        for (int id = online.nextSetBit(0); id >= 0; id = online.nextSetBit(id + 1)) {
            Path folder = root.resolve("cpu" + id);
            cpus.add(new Cpu(
                    id,
                    number(KernelFiles.read(folder.resolve("topology/core_id")), id),
                    number(KernelFiles.read(folder.resolve("topology/physical_package_id")), 0),
                    numaNode(folder.toFile()),
                    siblings(folder, id),
                    isolated.get(id)));
        }
        return new CpuTopology(cpus);
    }

    /** Every online CPU in ascending order, {@linkplain Affinity#allowed allowed} to this process or not. */
    public List<Cpu> cpus() {
        return cpus;
    }

    /** The CPU with this number, if it is online. */
    public Optional<Cpu> cpu(int id) {
        for (Cpu cpu : cpus) {
            if (cpu.id() == id) {
                return Optional.of(cpu);
            }
        }
        return Optional.empty();
    }

    private static List<Integer> siblings(Path folder, int id) {
        BitSet threads = CpuList.parse(KernelFiles.read(folder.resolve("topology/thread_siblings_list")));
        threads.clear(id);
        List<Integer> siblings = new ArrayList<>();
        for (int sibling = threads.nextSetBit(0); sibling >= 0; sibling = threads.nextSetBit(sibling + 1)) {
            siblings.add(sibling);
        }
        return siblings;
    }

    /** A CPU's folder holds a link named after its node, such as {@code node1}. */
    private static int numaNode(File folder) {
        String[] names = folder.list();
        if (names != null) {
            for (String name : names) {
                if (name.startsWith(NODE)) {
                    return number(name.substring(NODE.length()), 0);
                }
            }
        }
        return 0;
    }

    /** The kernel writes -1 for what the firmware did not tell it. */
    private static int number(String text, int fallback) {
        try {
            int number = Integer.parseInt(text);
            return number < 0 ? fallback : number;
        } catch (NumberFormatException e) {
            return fallback;
        }
    }
}
