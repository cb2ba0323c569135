package dev.ringlet.transport.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringlet.transport.Numbered;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
    private static final String TOTALS = "Totals 8..8\n0 long count";

    @TempDir
    Path folder;

    private Store open(String layout, Memo... memos) {
        return new Store(folder.resolve("store"), Rig.CPU, Numbered.type(layout), true, List.of(), List.of(memos));
    }

    @Test
    void aSuccessorOfAnotherShapeIsRefused() {
        open(TOTALS).commit();
        assertThatThrownBy(() -> open("Totals 8..8\n0 double count"))
                .hasMessageContainingAll("class changed", "long count", "double count");
        assertThatThrownBy(() -> open(TOTALS, new Memo(0))).hasMessageContaining("other ports or handlers");
    }
}
