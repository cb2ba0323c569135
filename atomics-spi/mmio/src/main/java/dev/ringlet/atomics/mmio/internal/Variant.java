package dev.ringlet.atomics.mmio.internal;

import static dev.ringlet.atomics.Capabilities.UNBOUNDED;
import static dev.ringlet.atomics.LockTrait.FAIR;
import static dev.ringlet.atomics.LockTrait.IN_TURN;
import static dev.ringlet.atomics.LockTrait.REENTRANT;
import static dev.ringlet.atomics.LockTrait.TRY;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.LOCKS;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.RTTM_ENTRIES;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.WORDS;

import dev.ringlet.atomics.Capabilities;
import dev.ringlet.atomics.Core;
import dev.ringlet.atomics.mmio.internal.driver.AsyncLockDriver;
import dev.ringlet.atomics.mmio.internal.driver.Bus;
import dev.ringlet.atomics.mmio.internal.driver.CamDriver;
import dev.ringlet.atomics.mmio.internal.driver.CasDriver;
import dev.ringlet.atomics.mmio.internal.driver.HardlockDriver;
import dev.ringlet.atomics.mmio.internal.driver.JluDriver;
import dev.ringlet.atomics.mmio.internal.driver.RttmDriver;
import dev.ringlet.atomics.mmio.internal.model.AsyncLock;
import dev.ringlet.atomics.mmio.internal.model.Cam;
import dev.ringlet.atomics.mmio.internal.model.CasUnit;
import dev.ringlet.atomics.mmio.internal.model.Circuit;
import dev.ringlet.atomics.mmio.internal.model.Hardlock;
import dev.ringlet.atomics.mmio.internal.model.LockingUnit;
import dev.ringlet.atomics.mmio.internal.model.Rttm;
import java.util.Locale;
import java.util.function.Supplier;

/** The devices: for each, its driver, its model and what it offers. */
public enum Variant {
    HARDLOCK,
    GLOBAL,
    CAM,
    JLU,
    ASYNC,
    CAS,
    RTTM;

    /** Two turns of a loop that reads the status. */
    private static final int JLU_POLL_CYCLES = 10;

    public static Variant of(String word) {
        return valueOf(word.toUpperCase(Locale.ROOT));
    }

    /** What users write after {@code mmio:}. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Only the CAM's asks for memory: {@link CamDriver#MEMORY_LENGTH} bytes that the cores share, at first zero. */
    public Core driver(int core, Bus bus, Supplier<Bus> memory) {
        return switch (this) {
            case HARDLOCK -> new HardlockDriver(bus, LOCKS);
            case GLOBAL -> new HardlockDriver(bus, 1);
            case CAM -> new CamDriver(bus, memory.get(), core);
            case JLU -> new JluDriver(bus);
            case ASYNC -> new AsyncLockDriver(bus);
            case CAS -> new CasDriver(bus, core);
            case RTTM -> new RttmDriver(bus);
        };
    }

    public Circuit model(int cores) {
        return switch (this) {
            case HARDLOCK -> new Hardlock(cores, LOCKS);
            case GLOBAL -> new Hardlock(cores, 1);
            case CAM -> new Cam(cores);
            case JLU -> new LockingUnit(cores);
            case ASYNC -> new AsyncLock(cores);
            case CAS -> new CasUnit(cores);
            case RTTM -> new Rttm(cores);
        };
    }

    /** The costs are bounds from analysis, which the tests hold the models to. The CAM's depends on the memory. */
    public Capabilities capabilities(int cores) {
        Capabilities device = Capabilities.forCores(cores);
        long n = cores;
        return switch (this) {
            case HARDLOCK -> device.withLocks(LOCKS, 2 * n + 1, FAIR, IN_TURN);
            case GLOBAL -> device.withLocks(1, 2 * n + 1, FAIR, IN_TURN);
            case CAM -> device.withLocks(LOCKS, UNBOUNDED, FAIR, IN_TURN, REENTRANT);
            case JLU -> {
                // Our two requests, and the release of each core ahead, wait at most one round; each grant is then
                // seen.
                long round = LockingUnit.SERVICE_CYCLES * n;
                yield device.withLocks(LOCKS, (n + 1) * (round + JLU_POLL_CYCLES), FAIR, IN_TURN, REENTRANT);
            }
            case ASYNC -> {
                int leaves = AsyncLock.leaves(cores);
                // In an unbalanced tree some cores are granted twice in a round.
                yield leaves == cores
                        ? device.withLocks(LOCKS, 6L * leaves, FAIR)
                        : device.withLocks(LOCKS, 6L * leaves);
            }
            case CAS -> device.withLocks(LOCKS, UNBOUNDED, TRY);
            case RTTM -> {
                long m = RTTM_ENTRIES;
                long turn = (n - 1) * m;
                yield device.withTransactions(WORDS, RTTM_ENTRIES, m * (4 + turn) + m * 2 + (2 + m + turn))
                        .withAccessCycles(4 + turn, 2, 2 + m + turn);
            }
        };
    }
}
