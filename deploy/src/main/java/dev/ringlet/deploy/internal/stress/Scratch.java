package dev.ringlet.deploy.internal.stress;

import dev.ringlet.deploy.internal.supervisor.RunDirectory;
import dev.ringlet.mcapi.Mcapi;
import dev.ringlet.transport.ChannelException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The folders of stress tests, which lie beside the run directories and are named after their process. */
final class Scratch {
    private static final Path PARENT = RunDirectory.defaultFor("").resolveSibling("");
    private static final String PREFIX = "stress-" + RunDirectory.defaultFor("").getFileName();

    private Scratch() {}

    static Path folder() {
        return PARENT.resolve(PREFIX + ProcessHandle.current().pid() + "-" + System.nanoTime());
    }

    /** Removes the folders of tests that were killed whole. The last to leave does so, so one in use is safe. */
    static void removeLeftovers() throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(PARENT, PREFIX + "*-*")) {
            for (Path folder : folders) {
                String name = folder.getFileName().toString();
                if (Files.notExists(Path.of("/proc", name.substring(PREFIX.length(), name.lastIndexOf('-'))))) {
                    leave(folder);
                }
            }
        }
    }

    private static void leave(Path folder) {
        try {
            Mcapi.open(folder).close();
        } catch (ChannelException notOurs) {
            // It does this test no harm.
        }
    }
}
