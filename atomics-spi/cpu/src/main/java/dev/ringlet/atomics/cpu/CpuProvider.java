package dev.ringlet.atomics.cpu;

import static dev.ringlet.atomics.Capabilities.UNBOUNDED;
import static dev.ringlet.atomics.LockTrait.FAIR;
import static dev.ringlet.atomics.LockTrait.IN_TURN;
import static dev.ringlet.atomics.LockTrait.REENTRANT;
import static dev.ringlet.atomics.LockTrait.TRY;

import dev.ringlet.atomics.Atomics;
import dev.ringlet.atomics.AtomicsException;
import dev.ringlet.atomics.AtomicsProvider;
import dev.ringlet.atomics.Capabilities;
import dev.ringlet.atomics.Device;
import dev.ringlet.atomics.Selection;
import java.nio.file.Path;

/** Registers the name {@code cpu}. Use it through {@link Atomics#open}. */
public final class CpuProvider implements AtomicsProvider {
    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public Capabilities capabilities(Selection selection) {
        if (selection.path().isPresent()) {
            throw new AtomicsException("the provider cpu takes no path; remove the @ and what follows it");
        }
        return Capabilities.forCores(Capabilities.MAX_CORES)
                .withAtomicWords()
                .withLocks(CpuCore.BANK, UNBOUNDED, REENTRANT, TRY)
                .withLocks(CpuCore.BANK, UNBOUNDED, REENTRANT, TRY, FAIR, IN_TURN)
                .withTransactions(SoftwareMemory.WORDS, SoftwareMemory.FOOTPRINT, UNBOUNDED);
    }

    @Override
    public Device open(Selection selection, Path directory) {
        return new CpuDevice(directory);
    }
}
