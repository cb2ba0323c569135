package dev.ringlet.atomics.mmio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.atomics.conformance.ConformanceKit;
import dev.ringlet.atomics.mmio.internal.Variant;
import dev.ringlet.atomics.mmio.internal.driver.Registers;
import dev.ringlet.atomics.mmio.internal.emulator.Emulator;
import dev.ringlet.atomics.mmio.internal.model.Circuit;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Run by {@code .ci/checks/devices.sh}, which builds the circuit. */
@EnabledIfSystemProperty(named = VerilatedHardlock.LIBRARY, matches = ".+")
class VerilogTest {
    private static final int CYCLES = 30_000;

    /** Cores nest locks in rising order, ask again for those that they hold, and release those that they do not. */
    @ParameterizedTest
    @ValueSource(ints = {1, 4, Registers.LOCKS})
    void agreesWithTheModelInEveryCycle(int locks) {
        Circuit verilog = new VerilatedHardlock();
        Circuit model = Variant.HARDLOCK.model(verilog.cores());
        SplittableRandom random = new SplittableRandom(locks);
        int[] held = new int[model.cores()];
        int cyclesWithStalls = 0;
        int accesses = 0;
        for (int cycle = 0; cycle < CYCLES; cycle++) {
            int idleness = 1 << (cycle / 1000 % 9);
            for (int core = 0; core < held.length; core++) {
                if ((model.busy() & Circuit.bit(core)) == 0 && random.nextInt(held[core] == 0 ? idleness : 2) == 0) {
                    int lock = random.nextInt(locks);
                    boolean acquires = held[core] >>> lock >>> 1 == 0 && random.nextInt(3) == 0;
                    if (!acquires && held[core] != 0 && random.nextBoolean()) {
                        lock = Integer.numberOfTrailingZeros(held[core]);
                    }
                    held[core] = acquires ? held[core] | 1 << lock : held[core] & ~(1 << lock);
                    int word = lock << 1 | (acquires ? Registers.ACQUIRE : 0);
                    model.begin(core, true, Registers.HARDLOCK, word);
                    verilog.begin(core, true, Registers.HARDLOCK, word);
                    accesses++;
                }
            }
            assertThat(verilog.tick())
                    .as("the Verilog differs from the model in cycle %d", cycle)
                    .isEqualTo(model.tick());
            cyclesWithStalls += model.busy() != 0 ? 1 : 0;
        }
        assertThat(accesses).isGreaterThan(CYCLES / 4);
        assertThat(cyclesWithStalls).isBetween(CYCLES / 10, CYCLES - 100);
    }

    @Nested
    @SuppressWarnings("NullAway.Init") // JUnit fills the fields.
    class Kit extends ConformanceKit {
        @TempDir
        Path folder;

        private Emulator emulator;

        @BeforeEach
        void start() {
            emulator = Emulator.start(Variant.HARDLOCK, new VerilatedHardlock(), folder);
        }

        @AfterEach
        void stop() {
            emulator.close();
            assertThat(emulator.counters().stalledCycles()).isPositive();
        }

        @Override
        protected String provider() {
            return "mmio:hardlock@" + folder;
        }
    }
}
