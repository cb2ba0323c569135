package dev.ringlet.atomics;

import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A device, as one process has it open. Its atomic words and barriers are the processor's unless overridden; without
 * {@link Capabilities#withAtomicWords} Ringlet never calls {@link #wrap}, and builds the words on a lock instead.
 */
public interface Device extends AtomicWords, AutoCloseable {
    /**
     * The way in for one thread. Ringlet sees to it that no two live threads, of any process, have the same number, and
     * calls {@link Core#reset} first.
     */
    Core core(int number);

    @Override
    default AtomicBuffer wrap(ByteBuffer memory, int offset, int length) {
        return new UnsafeBuffer(memory, offset, length);
    }

    @Override
    default void fullBarrier() {
        VarHandle.fullFence();
    }

    @Override
    default void close() {}
}
