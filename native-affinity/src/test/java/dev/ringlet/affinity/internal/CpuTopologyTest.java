package dev.ringlet.affinity.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.affinity.Affinity;
import dev.ringlet.affinity.internal.CpuTopology.Cpu;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CpuTopologyTest {
    @TempDir
    Path sysfs;

    @Test
    void thisMachineHasEveryAllowedCpu() {
        assertThat(CpuTopology.read().cpus())
                .extracting(Cpu::id)
                .containsAll(Affinity.allowed().stream().boxed().toList());
    }

    @Test
    void readsTwoSocketsWithHyperthreadsAndAnOfflineCpu() throws IOException {
        write("online", "0-1,3-4");
        write("isolated", "1,4");
        cpu(0, 8, 0, 0, "0,3");
        cpu(1, 8, 1, 12, "1,4");
        cpu(2, 9, 0, 0, "2");
        cpu(3, 8, 0, 0, "0,3");
        cpu(4, 8, 1, 12, "1,4");

        CpuTopology topology = CpuTopology.read(sysfs);

        assertThat(topology.cpus())
                .containsExactly(
                        new Cpu(0, 8, 0, 0, List.of(3), false),
                        new Cpu(1, 8, 1, 12, List.of(4), true),
                        new Cpu(3, 8, 0, 0, List.of(0), false),
                        new Cpu(4, 8, 1, 12, List.of(1), true));
        assertThat(topology.cpu(3)).contains(topology.cpus().get(2));
        assertThat(topology.cpu(2)).isEmpty();
    }

    @Test
    void fillsInWhatIsMissingOrUnknown() throws IOException {
        write("online", "5-6");
        write("isolated", "(null)");
        write("cpu5/topology/physical_package_id", "-1");
        write("cpu5/topology/core_id", "");

        assertThat(CpuTopology.read(sysfs).cpus())
                .containsExactly(new Cpu(5, 5, 0, 0, List.of(), false), new Cpu(6, 6, 0, 0, List.of(), false));
    }

    @Test
    void listsTheAllowedCpusWhereThereIsNoSysfs() {
        assertThat(CpuTopology.read(sysfs.resolve("missing")).cpus())
                .extracting(Cpu::id)
                .isEqualTo(Affinity.allowed().stream().boxed().toList());
    }

    private void cpu(int id, int core, int socket, int node, String threads) throws IOException {
        write("cpu" + id + "/topology/core_id", core);
        write("cpu" + id + "/topology/physical_package_id", socket);
        write("cpu" + id + "/topology/thread_siblings_list", threads);
        Files.createDirectory(sysfs.resolve("cpu" + id + "/node" + node));
    }

    private void write(String name, Object content) throws IOException {
        Path file = sysfs.resolve(name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, content + "\n");
    }
}
