package dev.ringlet.atomics.cpu;

import dev.ringlet.atomics.Atomics;
import dev.ringlet.atomics.AtomicsProvider;
import java.nio.file.Path;

/** Registers the name {@code cpu}. Use it through {@link Atomics#open}. */
public final class CpuProvider implements AtomicsProvider {
    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public Atomics open(String variant, Path directory) {
        return new CpuAtomics();
    }
}
