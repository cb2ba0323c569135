package dev.ringlet.atomics;

import java.nio.file.Path;
import java.util.List;

/**
 * A source of {@link Atomics}. To add one, give it a public constructor without parameters and list it in
 * {@code META-INF/services/dev.ringlet.atomics.AtomicsProvider}. Providers are constructed just to learn their names,
 * so leave all work to {@link #open}.
 */
public interface AtomicsProvider {
    /** The name that users choose it by, such as {@code cpu}. It has no colon. */
    String name();

    /**
     * Its variants, chosen as {@code name:variant}. The empty variant is chosen by the name alone, and is the only one
     * unless this is overridden.
     */
    default List<String> variants() {
        return List.of("");
    }

    /**
     * Opens the provider for this process.
     *
     * @param variant one of {@link #variants}
     * @param directory a private folder that all the cooperating processes share, for any files the provider needs
     */
    Atomics open(String variant, Path directory);
}
