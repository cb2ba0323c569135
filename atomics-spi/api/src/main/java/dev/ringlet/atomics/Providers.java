package dev.ringlet.atomics;

import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import org.agrona.concurrent.AtomicBuffer;

/** Finds providers through the context class loader. */
final class Providers {
    private static final String UNSAFE_PACKAGE = "jdk.internal.misc";

    private Providers() {}

    static Atomics open(String name, Path directory) {
        requireUnsafeAccess();
        for (AtomicsProvider provider : ServiceLoader.load(AtomicsProvider.class)) {
            for (String variant : provider.variants()) {
                if (fullName(provider, variant).equals(name)) {
                    return provider.open(variant, directory);
                }
            }
        }
        List<String> known = names();
        throw new IllegalArgumentException("There is no atomics provider named '" + name + "'. "
                + (known.isEmpty()
                        ? "None is on the class path: add ringlet-atomics-cpu, or another provider's jar."
                        : "Choose one of: " + String.join(", ", known) + "; or add its jar to the class path."));
    }

    static List<String> names() {
        Set<String> names = new TreeSet<>();
        for (AtomicsProvider provider : ServiceLoader.load(AtomicsProvider.class)) {
            for (String variant : provider.variants()) {
                names.add(fullName(provider, variant));
            }
        }
        return List.copyOf(names);
    }

    private static String fullName(AtomicsProvider provider, String variant) {
        return variant.isEmpty() ? provider.name() : provider.name() + ":" + variant;
    }

    /** Left to itself, Agrona would fail in a static initialiser, with an error that gives no remedy. */
    private static void requireUnsafeAccess() {
        Module agrona = AtomicBuffer.class.getModule(); // A class literal initialises nothing.
        if (!Object.class.getModule().isExported(UNSAFE_PACKAGE, agrona)) {
            throw new IllegalStateException("Ringlet cannot reach shared memory from this JVM. Start it with"
                    + " --add-opens java.base/" + UNSAFE_PACKAGE + "="
                    + (agrona.isNamed() ? agrona.getName() : "ALL-UNNAMED"));
        }
    }
}
