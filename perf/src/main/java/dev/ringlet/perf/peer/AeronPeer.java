package dev.ringlet.perf.peer;

import io.aeron.Aeron;
import io.aeron.CommonContext;
import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.logbuffer.BufferClaim;
import io.aeron.logbuffer.FragmentHandler;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Aeron IPC: an exclusive publication, {@code tryClaim}, pre-touched terms, and the image polled directly. */
public final class AeronPeer extends Loops {
    static final String DIRECTORY = "aeron";

    private static final long CONNECT_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final Aeron aeron;
    private final ExclusivePublication publication;
    private final Image image;
    private final BufferClaim claim = new BufferClaim();
    private final FragmentHandler handler = (buffer, offset, length, header) -> read(buffer, offset);

    public AeronPeer(Path folder, boolean leader, boolean full) {
        super(leader, full);
        aeron = Aeron.connect(new Aeron.Context()
                .aeronDirectoryName(folder.resolve(DIRECTORY).toString())
                .preTouchMappedMemory(true));
        publication = aeron.addExclusivePublication(CommonContext.IPC_CHANNEL, leader ? 1 : 2);
        Subscription subscription = aeron.addSubscription(CommonContext.IPC_CHANNEL, leader ? 2 : 1);
        for (long start = System.nanoTime(); !subscription.isConnected() || !publication.isConnected(); ) {
            if (System.nanoTime() - start > CONNECT_NANOS) {
                throw new IllegalStateException("Aeron did not connect");
            }
            LockSupport.parkNanos(1_000_000);
        }
        image = subscription.imageAtIndex(0);
    }

    @Override
    boolean offer(long token) {
        long result = publication.tryClaim(length, claim);
        if (result > 0) {
            write(claim.buffer(), claim.offset(), token);
            claim.commit();
        } else if (result != Publication.BACK_PRESSURED && result != Publication.ADMIN_ACTION) {
            throw new IllegalStateException("Aeron: " + Publication.errorString(result));
        }
        return result > 0;
    }

    @Override
    boolean poll() {
        return image.poll(handler, BATCH) > 0;
    }

    @Override
    public void close() {
        aeron.close();
    }
}
