package dev.ringlet.atomics.internal;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A buffer whose every ordered access comes down to three sequentially consistent operations. Their addresses are in
 * bounds and aligned, their sizes 1, 2, 4 or 8 bytes, and their values sign-extended.
 */
public abstract class RoutedBuffer extends UnsafeBuffer {
    protected RoutedBuffer(ByteBuffer memory, int offset, int length) {
        super(memory, offset, length);
        if (!memory.isDirect()) {
            throw new IllegalArgumentException("a device cannot reach the Java heap; wrap direct or mapped memory");
        }
    }

    protected abstract long load(long address, int size);

    protected abstract void store(long address, int size, long value);

    /** Returns the word as it was. */
    protected abstract long compareAndExchange(long address, int size, long expected, long value);

    private long address(int index, int size) {
        long address = addressOffset() + Objects.checkFromIndexSize(index, size, capacity());
        if ((address & (size - 1)) != 0) {
            throw new IllegalArgumentException("index " + index + " is not aligned; use a multiple of " + size);
        }
        return address;
    }

    private long get(int index, int size) {
        return load(address(index, size), size);
    }

    private void put(int index, int size, long value) {
        store(address(index, size), size, value);
    }

    /** Adds to the word or replaces it, and returns it as it was. */
    private long update(int index, int size, boolean add, long operand) {
        long address = address(index, size);
        long found = load(address, size);
        long expected;
        do {
            expected = found;
            found = compareAndExchange(address, size, expected, add ? expected + operand : operand);
        } while (found != expected);
        return found;
    }

    @Override
    public long getLongVolatile(int index) {
        return get(index, Long.BYTES);
    }

    @Override
    public long getLongAcquire(int index) {
        return get(index, Long.BYTES);
    }

    @Override
    public long getLongOpaque(int index) {
        return get(index, Long.BYTES);
    }

    @Override
    public void putLongVolatile(int index, long value) {
        put(index, Long.BYTES, value);
    }

    @Override
    public void putLongRelease(int index, long value) {
        put(index, Long.BYTES, value);
    }

    @Override
    public void putLongOpaque(int index, long value) {
        put(index, Long.BYTES, value);
    }

    @Override
    public long addLongRelease(int index, long increment) {
        return getAndAddLong(index, increment);
    }

    @Override
    public long addLongOpaque(int index, long increment) {
        return getAndAddLong(index, increment);
    }

    @Override
    public long getAndAddLong(int index, long delta) {
        return update(index, Long.BYTES, true, delta);
    }

    @Override
    public long getAndSetLong(int index, long value) {
        return update(index, Long.BYTES, false, value);
    }

    @Override
    public long compareAndExchangeLong(int index, long expected, long value) {
        return compareAndExchange(address(index, Long.BYTES), Long.BYTES, expected, value);
    }

    @Override
    public boolean compareAndSetLong(int index, long expected, long value) {
        return compareAndExchangeLong(index, expected, value) == expected;
    }

    @Override
    public int getIntVolatile(int index) {
        return (int) get(index, Integer.BYTES);
    }

    @Override
    public int getIntAcquire(int index) {
        return (int) get(index, Integer.BYTES);
    }

    @Override
    public int getIntOpaque(int index) {
        return (int) get(index, Integer.BYTES);
    }

    @Override
    public void putIntVolatile(int index, int value) {
        put(index, Integer.BYTES, value);
    }

    @Override
    public void putIntRelease(int index, int value) {
        put(index, Integer.BYTES, value);
    }

    @Override
    public void putIntOpaque(int index, int value) {
        put(index, Integer.BYTES, value);
    }

    @Override
    public int addIntRelease(int index, int increment) {
        return getAndAddInt(index, increment);
    }

    @Override
    public int addIntOpaque(int index, int increment) {
        return getAndAddInt(index, increment);
    }

    @Override
    public int getAndAddInt(int index, int delta) {
        return (int) update(index, Integer.BYTES, true, delta);
    }

    @Override
    public int getAndSetInt(int index, int value) {
        return (int) update(index, Integer.BYTES, false, value);
    }

    @Override
    public int compareAndExchangeInt(int index, int expected, int value) {
        return (int) compareAndExchange(address(index, Integer.BYTES), Integer.BYTES, expected, value);
    }

    @Override
    public boolean compareAndSetInt(int index, int expected, int value) {
        return compareAndExchangeInt(index, expected, value) == expected;
    }

    @Override
    public short getShortVolatile(int index) {
        return (short) get(index, Short.BYTES);
    }

    @Override
    public void putShortVolatile(int index, short value) {
        put(index, Short.BYTES, value);
    }

    @Override
    public char getCharVolatile(int index) {
        return (char) get(index, Character.BYTES);
    }

    @Override
    public void putCharVolatile(int index, char value) {
        put(index, Character.BYTES, value);
    }

    @Override
    public byte getByteVolatile(int index) {
        return (byte) get(index, Byte.BYTES);
    }

    @Override
    public void putByteVolatile(int index, byte value) {
        put(index, Byte.BYTES, value);
    }
}
