package dev.ringlet.mcapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.agrona.concurrent.AtomicBuffer;
import org.junit.jupiter.api.Test;

class MrapiTest extends WithNodes {
    @Test
    void aSemaphoreCountsItsHolders() {
        Semaphore mine = Mrapi.of(left).semaphore("s", 2);
        Semaphore theirs = Mrapi.of(right).semaphore("s", 2);
        assertThat(List.of(mine.lock(NOW), mine.lock(NOW), theirs.lock(BRIEF)))
                .containsExactly(Status.SUCCESS, Status.SUCCESS, Status.TIMEOUT);
        assertRefused(Status.ERR_SEM_NOTLOCKED, theirs::unlock);
        mine.unlock();
        assertThat(theirs.lock(NOW)).isEqualTo(Status.SUCCESS);
        assertThatThrownBy(() -> Mrapi.of(left).semaphore("s", 3)).hasMessageContaining("ask in the same way");
    }

    @Test
    void aHandOffHasOneSize() {
        Mrapi.of(left).exchange("x", 4, 8);
        assertRefused(Status.ERR_PARAMETER, () -> Mrapi.of(right).exchange("x", 4, 40));
    }

    @Test
    void readersShareAndAWriterDoesNot() {
        ReaderWriterLock mine = Mrapi.of(left).readerWriterLock("l");
        ReaderWriterLock theirs = Mrapi.of(right).readerWriterLock("l");
        assertThat(mine.lockRead(NOW)).isEqualTo(Status.SUCCESS);
        assertRefused(Status.ERR_RWL_LOCKED, () -> mine.lockWrite(NOW));
        assertThat(theirs.lockWrite(BRIEF)).isEqualTo(Status.TIMEOUT);
        assertThat(theirs.lockRead(NOW)).isEqualTo(Status.SUCCESS);
        theirs.unlock();
        mine.unlock();
        assertThat(theirs.lockWrite(NOW)).isEqualTo(Status.SUCCESS);
        assertThat(mine.lockRead(BRIEF)).isEqualTo(Status.TIMEOUT);
        assertRefused(Status.ERR_RWL_NOTLOCKED, mine::unlock);
    }

    @Test
    void nobodySeesAWriteHalfDone() throws Exception {
        List<Callable<Void>> work = new ArrayList<>();
        for (int id = 0; id < 4; id++) {
            Mrapi mrapi = Mrapi.of(mcapi.initialize(2, id));
            work.add(() -> {
                ReaderWriterLock lock = mrapi.readerWriterLock("l");
                AtomicBuffer pair = mrapi.sharedMemory("pair", 16);
                for (int i = 0; i < 1000; i++) {
                    assertThat(lock.lockWrite(LONG)).isEqualTo(Status.SUCCESS);
                    pair.putLong(0, pair.getLong(0) + 1);
                    pair.putLong(8, pair.getLong(8) + 1);
                    lock.unlock();
                    assertThat(lock.lockRead(LONG)).isEqualTo(Status.SUCCESS);
                    assertThat(pair.getLong(0)).isEqualTo(pair.getLong(8));
                    lock.unlock();
                }
                return null;
            });
        }
        for (Future<Void> done : others.invokeAll(work)) {
            done.get();
        }
        assertThat(Mrapi.of(left).sharedMemory("pair", 16).getLong(0)).isEqualTo(4000);
    }

    @Test
    void aBarrierRepeatsTheLastWriteAndAnExchangeAlternates() {
        HandOff barrier = Mrapi.of(left).barrier("h", 2, 8);
        barrier.write(1, bytesOf(4), NOW);
        barrier.write(1, bytesOf(5), NOW);
        for (int i = 0; i < 2; i++) {
            assertThat(Mrapi.of(right).barrier("h", 2, 8).read(1, buffer, NOW)).isEqualTo(Status.SUCCESS);
            assertThat(buffer.getLong(0)).isEqualTo(5);
        }
        assertRefused(Status.ERR_PARAMETER, () -> barrier.read(2, buffer, NOW));

        HandOff giver = Mrapi.of(left).exchange("h", 1, 8);
        HandOff taker = Mrapi.of(right).exchange("h", 1, 8);
        assertThat(List.of(
                        taker.read(0, buffer, BRIEF),
                        giver.write(0, bytesOf(6), NOW),
                        giver.write(0, bytesOf(7), BRIEF),
                        taker.read(0, buffer, NOW),
                        taker.read(0, buffer, NOW)))
                .containsExactly(Status.TIMEOUT, Status.SUCCESS, Status.TIMEOUT, Status.SUCCESS, Status.TIMEOUT);
        assertThat(buffer.getLong(0)).isEqualTo(6);
    }
}
