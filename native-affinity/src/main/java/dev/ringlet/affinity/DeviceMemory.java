package dev.ringlet.affinity;

import dev.ringlet.affinity.internal.Linux;
import dev.ringlet.affinity.internal.NativeDevice;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Maps a device's registers. {@code FileChannel.map} cannot: a device file has no size, so it tries to extend it. */
public final class DeviceMemory {
    private DeviceMemory() {}

    /**
     * Maps the start of a file for reading and writing, for the life of the process, and returns the address. Nothing is
     * touched. A regular file must be that long already.
     *
     * @throws AffinityException if the file cannot be opened or mapped, or the native library is unavailable
     */
    public static long map(Path file, int length) {
        String action = "map " + length + " bytes of " + file;
        Linux.require(action);
        long address = NativeDevice.map((file + "\0").getBytes(StandardCharsets.UTF_8), length);
        return address < 0 ? Linux.check((int) address, action) : address;
    }
}
