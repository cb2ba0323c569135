package dev.ringlet.atomics.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.ringlet.atomics.Atomics;
import dev.ringlet.atomics.LockTrait;
import dev.ringlet.atomics.SharedLock;
import dev.ringlet.atomics.TransactionalMemory;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("LockNotBeforeTry") // Locks are left held on purpose, and a failure ends the run.
class TransactionsTest {
    @TempDir
    Path directory;

    private Atomics atomics;
    private Atomics rivals;
    private TransactionalMemory memory;
    private Runnable rival;

    /** The rival has a core of its own, so it can commit in the middle of our transaction, on this thread. */
    @BeforeEach
    void open() {
        atomics = Atomics.open("cpu", directory);
        rivals = Atomics.open("cpu", directory);
        memory = atomics.transactionalMemory("m", 1000);
        TransactionalMemory same = rivals.transactionalMemory("m", 1000);
        Runnable addToBoth = () -> {
            same.set(0, same.get(0) + 1);
            same.set(1, same.get(1) + 1);
        };
        rival = () -> same.atomically(addToBoth);
    }

    @AfterEach
    void close() {
        atomics.close();
        rivals.close();
    }

    private int read(TransactionalMemory from, int word) {
        AtomicInteger value = new AtomicInteger();
        from.atomically(() -> value.set(from.get(word)));
        return value.get();
    }

    /** A transaction that runs {@code ifTorn} on its first try, having seen words 0 and 1 differ. */
    private Runnable doomedOnce(Runnable ifTorn) {
        return () -> {
            int first = memory.get(0);
            if (first == 0) {
                rival.run();
            }
            memory.set(2, 7);
            if (memory.get(1) != first) {
                ifTorn.run();
            }
        };
    }

    private void overflow() {
        for (int word = 0; word < 1000; word++) {
            memory.get(word);
        }
    }

    private void loop() {
        while (memory.get(3) == 0) {
            Thread.onSpinWait();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"throws", "overflows", "loops"})
    void aDoomedRunIsTriedAgainWhateverItDoes(String fate) {
        Map<String, Runnable> fates =
                Map.of("throws", () -> memory.get(-1), "overflows", this::overflow, "loops", this::loop);

        assertThat(memory.atomically(doomedOnce(fates.get(fate)))).isEqualTo(2);
        assertThat(read(memory, 2)).isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource({"throws, Index -1", "overflows, more than 256 words", "loops, 100000 accesses", "locks, must not lock"})
    void aFaultOfItsOwnIsPassedOnAndNothingIsWritten(String fate, String message) {
        SharedLock lock = atomics.lock("l");
        Map<String, Runnable> fates = Map.of(
                "throws", () -> memory.get(-1), "overflows", this::overflow, "loops", this::loop, "locks", lock::lock);

        assertThatThrownBy(() -> memory.atomically(() -> {
                    memory.set(2, 7);
                    fates.get(fate).run();
                }))
                .hasMessageContaining(message);
        assertThat(read(memory, 2)).isZero();
    }

    @Test
    void triesAreBounded() {
        AtomicInteger runs = new AtomicInteger();

        assertThatThrownBy(() -> memory.atomically(5, () -> {
                    runs.incrementAndGet();
                    memory.set(2, memory.get(0) + 1);
                    rival.run();
                }))
                .hasMessageContaining("each of its 5 tries");
        assertThat(runs).hasValue(5);
        assertThat(read(memory, 2)).isZero();
    }

    @Test
    void nestedTransactionsCommitAndFailTogetherAcrossMemories() {
        TransactionalMemory second = atomics.transactionalMemory("second", 1);
        memory.atomically(() -> {
            memory.set(0, 1);
            second.atomically(() -> second.set(0, memory.get(0) + 1));
        });

        assertThatThrownBy(() -> memory.atomically(() -> {
                    memory.set(0, 8);
                    try {
                        second.atomically(() -> second.set(1, 9));
                    } catch (IndexOutOfBoundsException caught) {
                        second.set(0, 9);
                    }
                }))
                .isInstanceOf(IndexOutOfBoundsException.class);

        assertThat(List.of(read(memory, 0), read(second, 0))).containsExactly(1, 2);
    }

    @Test
    void wordsAreOnlyForTransactions() {
        assertThatThrownBy(() -> memory.get(0)).hasMessageContaining("use atomically");
    }

    @Test
    void nothingIsAllocatedNotEvenByADoomedRun() {
        SharedLock fair = atomics.lock("fair", LockTrait.FAIR);
        Runnable reset = () -> {
            memory.set(0, 0);
            memory.set(1, 0);
        };
        Runnable doomed = doomedOnce(this::overflow);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE; // The JVM allocates on a thread when it links or compiles code. An allocation of
        // ours would
        // be in every round.
        for (int round = 0; round < 200 && least > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 100; i++) {
                fair.lock();
                memory.atomically(reset);
                memory.atomically(doomed);
                fair.unlock();
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }

        assertThat(least).isZero();
    }
}
