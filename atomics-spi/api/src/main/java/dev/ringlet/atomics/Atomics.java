package dev.ringlet.atomics;

import dev.ringlet.atomics.internal.Providers;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * An open {@linkplain AtomicsProvider provider}, which any number of threads may share. Actors need none: their {@code
 * Setup} has the locks and the memory.
 *
 * <p>A thread that uses the device takes one of its {@linkplain Capabilities#cores cores}, and keeps it until the thread
 * ends or this is closed.
 */
public interface Atomics extends AtomicWords, SharedResources, AutoCloseable {
    /**
     * Opens a provider that the context class loader can see. If two have the same name, the first is taken.
     *
     * @param name one of {@link #names}, such as {@code cpu}, followed by {@code @PATH} to name a device or library
     * @param directory a private folder that all the cooperating processes share
     * @throws AtomicsException if there is no such provider, or it cannot reach its device
     * @throws IllegalStateException if the JVM lacks {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}
     */
    static Atomics open(String name, Path directory) {
        return Providers.find(name).open(directory);
    }

    /**
     * Starts what the provider needs beside the processes that open it, such as an emulator. One process does this,
     * before any opens the provider, and closes the result last. A deployment does so by itself.
     *
     * @param notices takes lines for the user, such as an emulator's counters at the end
     */
    static AutoCloseable startDevice(String name, Path directory, Consumer<String> notices) {
        return Providers.find(name).startDevice(directory, notices);
    }

    /** The names that {@link #open} accepts, sorted. A provider's variants appear as {@code name:variant}. */
    static List<String> names() {
        return Providers.names();
    }

    /** What users can have: the provider's declaration, with the locks that Ringlet builds on it or keeps for itself. */
    Capabilities capabilities();

    /**
     * Lets go of the device. Nothing from here may be used afterwards, so other threads should have released their locks.
     * Those that the calling thread holds pass on as after a death.
     */
    @Override
    void close();
}
