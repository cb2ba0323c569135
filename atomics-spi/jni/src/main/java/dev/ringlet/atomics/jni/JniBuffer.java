package dev.ringlet.atomics.jni;

import dev.ringlet.affinity.internal.NativeDevice;
import dev.ringlet.atomics.internal.RoutedBuffer;
import java.nio.ByteBuffer;

/** Memory whose ordered accesses are a library's. */
final class JniBuffer extends RoutedBuffer {
    private final long device;

    JniBuffer(long device, ByteBuffer memory, int offset, int length) {
        super(memory, offset, length);
        this.device = device;
    }

    @Override
    protected long load(long address, int size) {
        return signExtended(NativeDevice.load(device, address, size), size);
    }

    @Override
    protected void store(long address, int size, long value) {
        NativeDevice.store(device, address, size, value);
    }

    @Override
    protected long compareAndExchange(long address, int size, long expected, long value) {
        return signExtended(NativeDevice.compareAndExchange(device, address, size, expected, value), size);
    }

    private static long signExtended(long value, int size) {
        int unused = Long.SIZE - Byte.SIZE * size;
        return value << unused >> unused;
    }
}
