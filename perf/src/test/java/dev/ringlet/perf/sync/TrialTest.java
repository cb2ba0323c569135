package dev.ringlet.perf.sync;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** A workload passes when it is done right, and a contender that does less gets no figure. */
class TrialTest {
    private static final int SPOILED = 3;

    private final ArrayQueue queue = new ArrayQueue();
    private final AtomicBuffer memory = new UnsafeBuffer(new byte[queue.bytes()]);
    private boolean spoiling;

    private static void runInTurn(Trial trial, int threads) {
        trial.prepare();
        for (int thread = 0; thread < threads; thread++) {
            trial.run(thread);
        }
        trial.verify();
    }

    private void assertFailsOnlyWhenSpoiled(Trial trial) {
        runInTurn(trial, 2);
        spoiling = true;
        assertThatIllegalStateException().isThrownBy(() -> runInTurn(trial, 2)).withMessageContaining("went wrong");
    }

    private Pile spoilable(Pile pile) {
        return new Pile() {
            @Override
            public void put(int element) {
                pile.put(element);
            }

            @Override
            public int take() {
                int element = pile.take();
                return spoiling && element == SPOILED ? SPOILED - 1 : element;
            }
        };
    }

    @Test
    void aDroppedEnqueueShows() {
        QueueTrial.Caller caller = (operation, argument) ->
                spoiling && (int) argument == SPOILED ? 0 : queue.apply(memory, operation, argument);
        assertFailsOnlyWhenSpoiled(new QueueTrial(List.of(caller, caller), false));
    }

    @Test
    void aRepeatedElementShowsInTheStack() {
        Pile stack = spoilable(new StackTrial.Plain(Pile.Words.of(memory)));
        assertFailsOnlyWhenSpoiled(new StackTrial(List.of(stack, stack)));
    }

    @Test
    void aRepeatedElementShowsInTheLinkedQueue() {
        Pile linked = spoilable(new LinkedQueueTrial.Plain(Pile.Words.of(memory)));
        assertFailsOnlyWhenSpoiled(new LinkedQueueTrial(List.of(linked, linked)));
    }

    @Test
    void missingIncrementsShow() {
        Trial trial = new LockTrial(new Lock[] {new ReentrantLock(), new ReentrantLock()}, 2, 5, 10);
        runInTurn(trial, 2);
        assertThatIllegalStateException().isThrownBy(() -> runInTurn(trial, 1)).withMessageContaining("was lost");
    }
}
