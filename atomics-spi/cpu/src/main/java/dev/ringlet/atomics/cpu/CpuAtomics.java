package dev.ringlet.atomics.cpu;

import dev.ringlet.atomics.Access;
import dev.ringlet.atomics.Atomics;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Hands out plain buffers, so that nothing stands between a channel and the processor. */
final class CpuAtomics implements Atomics {
    @Override
    public AtomicBuffer wrap(ByteBuffer memory, int offset, int length) {
        return new UnsafeBuffer(memory, offset, length);
    }

    @Override
    public void fullBarrier() {
        VarHandle.fullFence();
    }

    @Override
    public void barrier(Access before, Access after) {
        Fence.weakest(before, after).issue();
    }

    @Override
    public void close() {}
}
