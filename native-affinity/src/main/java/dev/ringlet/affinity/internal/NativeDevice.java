package dev.ringlet.affinity.internal;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The functions of {@code device.c}, most of which call their namesakes in {@code ringlet_device.h}. A negative result is
 * a negated errno. The native library must be available.
 */
public final class NativeDevice {
    private NativeDevice() {}

    /** Maps a device file, and returns the address. The path ends in a zero byte. */
    public static native long map(byte[] path, int length);

    /** The address of a library's device, or for null that of {@code c11.c}. The path ends in a zero byte. */
    public static native long find(byte @Nullable [] path) throws IOException;

    /** The numbers of the struct from {@code cores} to {@code shared_bytes}, then whether it has atomic words. */
    public static native void describe(long device, long[] facts);

    public static native int open(long device, long shared, boolean first);

    public static native void close(long device, long shared);

    public static native int reset(long device, long shared, int core);

    public static native int acquire(long device, long shared, int core, int lock);

    public static native int tryAcquire(long device, long shared, int core, int lock);

    public static native int release(long device, long shared, int core, int lock);

    /** The word, unsigned. */
    public static native long read(long device, long shared, int core, int word);

    public static native int write(long device, long shared, int core, int word, int value);

    public static native int commit(long device, long shared, int core);

    public static native long load(long device, long word, int size);

    public static native void store(long device, long word, int size, long value);

    public static native long compareAndExchange(long device, long word, int size, long expected, long value);

    public static native void fence(long device);
}
