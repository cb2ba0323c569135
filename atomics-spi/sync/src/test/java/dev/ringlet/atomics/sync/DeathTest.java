package dev.ringlet.atomics.sync;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.ringlet.atomics.sync.OperationException.Outcome;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.agrona.concurrent.AtomicBuffer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each party in turn gets SIGKILL. */
class DeathTest {
    @TempDir
    Path directory;

    static OperationException failureOf(Future<Long> call) {
        return (OperationException) assertThrows(ExecutionException.class, () -> call.get(60, SECONDS))
                .getCause();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "REMOTE.*")
    void aCallerThatDiesInItsOperationIsRepairedAfter(Strategy strategy) throws Exception {
        try (Rig rig = new Rig(directory, strategy)) {
            rig.tally.startServer();
            Process caller = rig.peer("gate");
            rig.awaitGate(100);
            Future<Long> waiting = rig.callAside(Tally.ADD, 1);

            Rig.kill(caller);

            assertThat(waiting.get(60, SECONDS)).isEqualTo(1);
            assertThat(rig.state.getLong(Tally.REPAIRS)).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REMOTE_CORE", "REMOTE_CORE_FIFO"})
    void aServerFinishesTheOperationOfADeadCaller(Strategy strategy) throws Exception {
        try (Rig rig = new Rig(directory, strategy)) {
            rig.tally.startServer();
            Process caller = rig.peer("gate");
            rig.awaitGate(100);
            Rig.kill(caller);
            Future<Long> next = rig.callAside(Tally.ADD, 1);

            rig.state.putLongVolatile(Tally.GATE, 100);

            assertThat(next.get(60, SECONDS)).isEqualTo(101);
            assertThat(rig.state.getLong(Tally.REPAIRS)).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REMOTE_CORE", "REMOTE_CORE_FIFO"})
    void aServerThatDiesInAnOperationLeavesOnlyThatOneInDoubt(Strategy strategy) throws Exception {
        try (Rig rig = new Rig(directory, strategy)) {
            Process server = rig.server();
            Future<Long> running = rig.callAside(Tally.ADD_AT_GATE, 100);
            rig.awaitGate(100);
            Future<Long> waiting = rig.callAside(Tally.ADD, 1);
            rig.awaitRequests(2);

            Rig.kill(server);

            assertThat(failureOf(running).outcome()).isEqualTo(Outcome.UNKNOWN);
            rig.tally.startServer();
            assertThat(waiting.get(60, SECONDS)).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CLIENT_SERVER", "CLIENT_SERVER_MUTEX"})
    void aStandbyHonoursTheTurnThatADeadServerGave(Strategy strategy) throws Exception {
        try (Rig rig = new Rig(directory, strategy)) {
            Process server = rig.server();
            rig.tally.startServer();
            Future<Long> running = rig.callAside(Tally.ADD_AT_GATE, 100);
            rig.awaitGate(100);
            Future<Long> waiting = rig.callAside(Tally.ADD, 1);
            rig.awaitRequests(2);

            Rig.kill(server);
            AtomicBuffer board = new Board(rig.atomics, Tally.NAME, strategy).memory;
            long pulse = board.getLongVolatile(Board.PULSE_OFFSET);
            Rig.await(() -> board.getLongVolatile(Board.PULSE_OFFSET) > pulse + Server.DROWSY);
            rig.state.putLongVolatile(Tally.GATE, 100);

            assertThat(running.get(60, SECONDS)).isEqualTo(100);
            assertThat(waiting.get(60, SECONDS)).isEqualTo(101);
        }
    }

    @Test
    void aCombinerThatDiesInAnothersOperationLeavesItInDoubt() throws Exception {
        try (Rig rig = new Rig(directory, Strategy.FLAT_COMBINING)) {
            Process combiner = rig.peer("gate");
            rig.awaitGate(100);
            Future<Long> combined = rig.callAside(Tally.ADD_AT_GATE, 200);
            rig.awaitRequests(2);
            rig.state.putLongVolatile(Tally.GATE, 100);
            rig.awaitGate(200);

            Rig.kill(combiner);

            assertThat(failureOf(combined).outcome()).isEqualTo(Outcome.UNKNOWN);
            assertThat(rig.tally.call(Tally.ADD, 1)).isEqualTo(101);
        }
    }

    @Tag("long")
    @ParameterizedTest
    @EnumSource
    void killsAtRandomMomentsLoseNoCallThatReturned(Strategy strategy) throws Exception {
        assertKillsLoseNothing("cpu", directory, strategy, 6);
    }

    static void assertKillsLoseNothing(String provider, Path directory, Strategy strategy, int kills) throws Exception {
        try (Rig rig = new Rig(provider, directory, strategy)) {
            AtomicBuffer calls = rig.atomics.buffer(Peer.CALLS, 16);
            Process[] peers = {rig.peer("serve", "count"), rig.peer("serve", "count")};
            Random random = new Random(1);
            for (int kill = 0; kill < kills; kill++) {
                Process victim = peers[kill % 2];
                assertThat(victim.inputReader().readLine()).isEqualTo("counting");
                long enough = calls.getLongVolatile(0) + 20 + random.nextInt(50);
                Rig.await(() -> calls.getLongVolatile(0) > enough);
                assertThat(victim.inputReader().ready()).as("it has failed").isFalse();
                Rig.kill(victim);
                if (kill < kills - 2) {
                    peers[kill % 2] = rig.peer("serve", "count");
                }
            }
            rig.tally.startServer();

            long sum = rig.tally.call(Tally.ADD, 0);
            assertThat(sum).isBetween(calls.getLong(0), calls.getLong(0) + calls.getLong(8) + kills);
        }
    }
}
