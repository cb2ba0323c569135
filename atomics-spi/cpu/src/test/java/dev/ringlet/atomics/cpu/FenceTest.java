package dev.ringlet.atomics.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.atomics.Access;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FenceTest {
    @ParameterizedTest
    @CsvSource({
        // before    LOAD       STORE        LOAD_STORE ALL
        "LOAD,       LOAD_LOAD, ACQUIRE,     ACQUIRE,   FULL",
        "STORE,      FULL,      STORE_STORE, FULL,      FULL",
        "LOAD_STORE, FULL,      RELEASE,     FULL,      FULL",
        "ALL,        FULL,      FULL,        FULL,      FULL"
    })
    void choosesTheWeakestFenceThatSuffices(Access before, Fence load, Fence store, Fence loadStore, Fence all) {
        assertThat(Arrays.stream(Access.values()).map(after -> Fence.weakest(before, after)))
                .containsExactly(load, store, loadStore, all);
    }
}
