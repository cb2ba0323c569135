package dev.ringlet.perf.peer;

import io.aeron.driver.Configuration;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import java.nio.MappedByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.agrona.IoUtil;
import org.agrona.concurrent.SleepingIdleStrategy;

/** What Aeron and the peers that go with it need outside the measured processes: the driver, and their files. */
public final class PeerFiles implements AutoCloseable {
    private final MediaDriver driver;

    private PeerFiles(MediaDriver driver) {
        this.driver = driver;
    }

    public static PeerFiles create(Path folder) {
        IoUtil.unmap(IoUtil.mapNewFile(folder.resolve(AgronaPeer.FILE).toFile(), 2L * AgronaPeer.LENGTH));
        IoUtil.unmap(IoUtil.mapNewFile(folder.resolve(FloorPeer.FILE).toFile(), FloorPeer.LENGTH));
        // IPC messages bypass the driver, so it sleeps rather than compete with the two spinning threads.
        return new PeerFiles(MediaDriver.launch(new MediaDriver.Context()
                .aeronDirectoryName(folder.resolve(AeronPeer.DIRECTORY).toString())
                .threadingMode(ThreadingMode.SHARED)
                .sharedIdleStrategy(new SleepingIdleStrategy(TimeUnit.MILLISECONDS.toNanos(1)))
                .termBufferSparseFile(false)
                .ipcTermBufferLength(16 << 20)
                .ipcMtuLength(Configuration.MAX_UDP_PAYLOAD_LENGTH) // So that no message is fragmented.
                .dirDeleteOnShutdown(true)));
    }

    static MappedByteBuffer map(Path folder, String name) {
        return IoUtil.mapExistingFile(folder.resolve(name).toFile(), name);
    }

    @Override
    public void close() {
        driver.close();
    }
}
