package dev.ringlet.transport.internal;

import java.nio.ByteBuffer;
import org.agrona.BitUtil;
import org.agrona.BufferUtil;
import org.agrona.UnsafeApi;
import org.agrona.concurrent.UnsafeBuffer;

/** Plain access to message bodies, whose bounds the caller has checked. */
public final class Memory {
    private Memory() {}

    /** Private off-heap bytes, which live as long as the result is reachable. */
    public static UnsafeBuffer allocate(int length) {
        ByteBuffer bytes = BufferUtil.allocateDirectAligned(Math.max(1, length), BitUtil.SIZE_OF_LONG);
        return new UnsafeBuffer(bytes);
    }

    public static void copy(long from, long to, int length) {
        UnsafeApi.copyMemory(from, to, length);
    }

    /** Most messages are a few words, for which {@code setMemory} costs more than the whole send. */
    static void zero(long address, int length) {
        if (length >= Long.BYTES) {
            long last = address + length - Long.BYTES;
            for (long word = address; word < last; word += Long.BYTES) {
                UnsafeApi.putLong(word, 0);
            }
            UnsafeApi.putLong(last, 0);
        } else {
            for (long end = address + length; address < end; address++) {
                UnsafeApi.putByte(address, (byte) 0);
            }
        }
    }
}
