package dev.ringlet.atomics;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * A kind of device. To add one, give it a public constructor without parameters and list it in {@code
 * META-INF/services/dev.ringlet.atomics.AtomicsProvider}. Providers are constructed just to learn their names, so do no
 * work there. Any method added here, to {@link Device} or to {@link Core} will have a default.
 */
public interface AtomicsProvider {
    /** The name that users choose it by, such as {@code cpu}. It has no colon and no {@code @}. */
    String name();

    /**
     * Its variants, chosen as {@code name:variant}. The empty variant is chosen by the name alone, and is the only one
     * unless this is overridden.
     */
    default List<String> variants() {
        return List.of("");
    }

    /** What the device offers. A check asks this too, so leave the device alone. */
    Capabilities capabilities(Selection selection);

    /**
     * Opens the device for this process.
     *
     * @param directory a private folder that all the cooperating processes share; see {@link SharedFile}
     */
    Device open(Selection selection, Path directory);

    /** Does the work of {@link Atomics#startDevice}. Most providers have none. */
    default AutoCloseable startDevice(Selection selection, Path directory, Consumer<String> notices) {
        return () -> {};
    }
}
