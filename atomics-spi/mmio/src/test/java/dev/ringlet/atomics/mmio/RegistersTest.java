package dev.ringlet.atomics.mmio;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.ACQUIRE;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAM_CLEAR;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAM_FOUND;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAM_LOOKUP;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAS_EXPECTED;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAS_NEW;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.HARDLOCK;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.JLU_ACQUIRE;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.JLU_RELEASE;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.JLU_STATUS;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.JLU_WAITING;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.LOCKS;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_COMMIT;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_COMMITTED;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_ENTRIES;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_FAILED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringlet.atomics.AtomicsException;
import dev.ringlet.atomics.mmio.internal.Variant;
import dev.ringlet.atomics.mmio.internal.driver.Bus;
import dev.ringlet.atomics.mmio.internal.model.Circuit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the models do for accesses that the drivers seldom or never make. */
class RegistersTest {
    /** A bus that clocks the circuit until its access ends. */
    private record Probe(Circuit circuit, int core) implements Bus {
        @Override
        public int read(int address) {
            assertThat(ends(false, address, 0)).isTrue();
            return circuit.answer(core);
        }

        @Override
        public void write(int address, int value) {
            assertThat(ends(true, address, value)).isTrue();
        }

        @Override
        public void poll(int address, int mask, int expected) {
            assertThat(read(address) & mask).isEqualTo(expected);
        }

        boolean ends(boolean writes, int address, int value) {
            circuit.begin(core, writes, address, value);
            return IntStream.range(0, 100).anyMatch(cycle -> (circuit.tick() & Circuit.bit(core)) != 0);
        }
    }

    private static Probe[] cores(Variant variant) {
        Circuit circuit = variant.model(3);
        return IntStream.range(0, 3).mapToObj(core -> new Probe(circuit, core)).toArray(Probe[]::new);
    }

    @Test
    void hardlockIgnoresAReleaseByAnotherCore() {
        Probe[] core = cores(Variant.HARDLOCK);
        core[1].write(HARDLOCK, 5 << 1 | ACQUIRE);
        core[0].write(HARDLOCK, 5 << 1);
        assertThat(core[0].ends(true, HARDLOCK, 5 << 1 | ACQUIRE)).isFalse();
    }

    @Test
    void theLockingUnitCountsReEntriesAndQueuesInOrderOfArrival() {
        Probe[] core = cores(Variant.JLU);
        int key = 0xCAFE0;
        core[0].write(JLU_ACQUIRE, key);
        core[0].write(JLU_ACQUIRE, key);
        core[2].write(JLU_ACQUIRE, key);
        core[1].write(JLU_ACQUIRE, key);
        core[0].write(JLU_RELEASE, key);
        core[1].write(JLU_RELEASE, key);
        assertThat(core[2].read(JLU_STATUS)).isEqualTo(JLU_WAITING);
        core[0].write(JLU_RELEASE, key);
        assertThat(core[2].read(JLU_STATUS)).isZero();
        assertThat(core[1].read(JLU_STATUS)).isEqualTo(JLU_WAITING);
    }

    @Test
    void theCamTellsWhetherAKeyWasThere() {
        Probe core = cores(Variant.CAM)[0];
        core.write(CAM_LOOKUP, 70);
        core.write(CAM_LOOKUP, 80);
        assertThat(core.read(CAM_LOOKUP)).isEqualTo(1);
        core.write(CAM_LOOKUP, 70);
        assertThat(core.read(CAM_LOOKUP)).isEqualTo(CAM_FOUND);
        core.write(CAM_CLEAR, 0);
        core.write(CAM_LOOKUP, 90);
        assertThat(core.read(CAM_LOOKUP)).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"CAM", "JLU"})
    void aFullTableIsOutOfLocks(Variant variant) {
        Probe core = cores(variant)[0];
        IntStream.range(0, LOCKS)
                .forEach(key -> core.write(variant == Variant.CAM ? CAM_LOOKUP : JLU_ACQUIRE, 100 + key));
        assertThatThrownBy(() -> variant.driver(0, core, () -> core).acquire(0))
                .isInstanceOf(AtomicsException.class)
                .hasMessageContaining("out of locks");
    }

    @Test
    void eachCoreKeepsItsOwnCasRegisters() {
        Probe[] core = cores(Variant.CAS);
        core[0].write(CAS_NEW, 7);
        core[1].write(CAS_EXPECTED, 7);
        core[1].write(CAS_NEW, 9);
        assertThat(IntStream.of(1, 0, 0, 1, 0).map(turn -> core[turn].read(40))).containsExactly(0, 0, 7, 7, 9);
    }

    @Test
    void onlyAWordThatWasReadBeforeItWasWrittenConflicts() {
        Probe[] core = cores(Variant.RTTM);
        core[0].read(8);
        core[1].write(8, 1);
        assertThat(core[1].read(8)).isEqualTo(1);
        core[2].write(8, 2);
        assertThat(core[2].read(RTTM_COMMIT)).isEqualTo(RTTM_COMMITTED);
        assertThat(core[0].read(RTTM_COMMIT)).isEqualTo(RTTM_FAILED);
        assertThat(core[1].read(RTTM_COMMIT)).isEqualTo(RTTM_COMMITTED);
        assertThat(core[0].read(8)).isEqualTo(1);
    }

    @Test
    void anEmptyOrOverflowedTransactionFails() {
        Probe core = cores(Variant.RTTM)[0];
        assertThat(core.read(RTTM_COMMIT)).isEqualTo(RTTM_FAILED);
        IntStream.rangeClosed(0, RTTM_ENTRIES).forEach(word -> core.write(Integer.BYTES * word, 1));
        assertThat(core.read(RTTM_COMMIT)).isEqualTo(RTTM_FAILED);
        assertThat(core.read(0)).isZero();
    }
}
