package dev.ringlet.mcapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringlet.atomics.AtomicsException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class FolderTest extends WithNodes {
    @Test
    void aSecondOpenerAdoptsTheLimitsOrIsRefused() {
        assertRefused(Status.ERR_NODE_INITFAILED, () -> Mcapi.open(folder, SMALL.withNodes(9)));
        try (Mcapi second = Mcapi.open(folder)) {
            assertThat(second.limits()).isEqualTo(SMALL);
            Endpoint port = second.initialize(1, 3).createEndpoint(1, QUEUE);
            assertRefused(Status.ERR_ENDP_INVALID, () -> send(port, in, 0, 0));
        }
        assertThat(send(out, in, 1, 0)).isEqualTo(Status.SUCCESS);
        assertThat(folder).isNotEmptyDirectory();
    }

    @Test
    void onlyAFolderOfItsOwnIsUsedAndOneThatWasLentStays() throws IOException {
        Path lent = Files.createDirectory(folder.resolveSibling("lent"));
        Mcapi.open(lent, SMALL).close();
        assertThat(lent).isEmptyDirectory();
        assertThatThrownBy(() -> Mcapi.open(lent, SMALL.withAtomics("none"))).isInstanceOf(AtomicsException.class);
        assertThat(lent).isEmptyDirectory();

        Path link = Files.createSymbolicLink(folder.resolveSibling("link"), lent);
        assertThatThrownBy(() -> Mcapi.open(link, SMALL)).hasMessageContaining("symbolic link");
        Path mine = Files.createFile(lent.resolve("mine.ringlet"));
        assertThatThrownBy(() -> Mcapi.open(lent, SMALL)).hasMessageContaining("holds other files");
        assertThat(mine).exists();
        Files.setPosixFilePermissions(lent, PosixFilePermissions.fromString("rwxrwxrwx"));
        assertThatThrownBy(() -> Mcapi.open(lent, SMALL)).hasMessageContaining("another user");
    }

    @Test
    void manyMayComeAndGoAtOnce() throws Exception {
        Path busy = folder.resolveSibling("busy");
        Callable<Void> visits = () -> {
            for (int i = 0; i < 40; i++) {
                Mcapi.open(busy, SMALL).close();
            }
            return null;
        };
        for (Future<Void> done : others.invokeAll(Collections.nCopies(4, visits))) {
            done.get();
        }
        assertThat(busy.resolve("mcapi.ringlet")).doesNotExist();
    }
}
