package dev.ringlet.atomics.cpu;

import dev.ringlet.atomics.Access;
import dev.ringlet.atomics.Core;
import dev.ringlet.atomics.Device;
import java.nio.file.Path;

/** Its buffers are plain ones, so that nothing stands between a channel and the processor. */
record CpuDevice(Path directory) implements Device {
    @Override
    public Core core(int number) {
        return new CpuCore(directory, number);
    }

    @Override
    public void barrier(Access before, Access after) {
        Fence.weakest(before, after).issue();
    }
}
