package dev.ringlet.mcapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class MessageTest extends WithNodes {
    @Test
    void priorityZeroComesFirstAndEachPriorityIsInOrder() {
        for (long value : List.of(70L, 30L, 0L, 71L, 1L, 31L)) {
            assertThat(send(out, in, value, (int) value / 10)).isEqualTo(Status.SUCCESS);
        }
        assertThat(in.available()).isEqualTo(6);
        assertThat(drain(in)).containsExactly(0L, 1L, 30L, 31L, 70L, 71L);
        assertThat(in.sender()).isEqualTo(out.handle());
    }

    @Test
    void sendersOfOnePriorityTakeTurns() {
        Endpoint second = left.createEndpoint(Node.ANY_PORT, QUEUE);
        List.of(1, 2, 3).forEach(value -> send(out, in, value, 0));
        List.of(11, 12).forEach(value -> send(second, in, value, 0));
        assertThat(drain(in)).containsExactly(1L, 11L, 2L, 12L, 3L);
    }

    @Test
    void aFullQueueHoldsUpOnlyItsOwnPriority() {
        int sent = fill();
        assertThat(sent).isGreaterThanOrEqualTo(QUEUE.length());
        assertThat(out.send(in.handle(), buffer, 8, 0, BRIEF)).isEqualTo(Status.TIMEOUT);
        assertThat(send(out, in, 99, 1)).isEqualTo(Status.SUCCESS);
        assertThat(drain(in)).hasSize(sent + 1).isSorted();
    }

    @Test
    void aStateGivesTheNewestOnceAndNeverFills() {
        Endpoint latest = right.createEndpoint(2, LATEST);
        for (int value = 1; value <= 100; value++) {
            assertThat(send(out, latest, value, 0)).isEqualTo(Status.SUCCESS);
        }
        assertThat(drain(latest)).containsExactly(100L);
        assertThat(latest.handle().attributes()).isEqualTo(LATEST);
    }

    @Test
    void aMessageThatDoesNotFitStays() {
        out.send(in.handle(), buffer, 16, 0, NOW);
        assertThat(in.receive(bytesOf(0), NOW)).isEqualTo(Status.ERR_MSG_TRUNCATED);
        assertThat(in.length()).isEqualTo(16);
        assertThat(in.receive(buffer, NOW)).isEqualTo(Status.SUCCESS);
    }

    @Test
    void aHandleToADeletedEndpointNeverReachesItsSuccessor() {
        send(out, in, 1, 0);
        in.close();
        Endpoint successor = right.createEndpoint(1, QUEUE);
        assertThat(send(out, in, 2, 0)).isEqualTo(Status.ERR_ENDP_DELETED);
        assertThat(send(out, in, 3, 1)).isEqualTo(Status.ERR_ENDP_DELETED);
        assertRefused(Status.ERR_ENDP_INVALID, () -> in.receive(buffer, NOW));
        assertThat(left.getEndpoint(new Address(1, 2, 1), NOW)).isEqualTo(successor.handle());
        send(out, successor, 4, 0);
        assertThat(drain(successor)).containsExactly(4L);
    }

    @Test
    void whatWasSentOutlivesItsSenderAndThePoolsNeverRunDry() {
        for (long visit = 0; visit < 50; visit++) {
            try (Node visitor = mcapi.initialize(2, 1)) {
                Endpoint port = visitor.createEndpoint(1, QUEUE);
                send(port, in, visit, 0);
                assertThat(send(in, port, visit, 0)).isEqualTo(Status.SUCCESS);
            }
            assertThat(drain(in)).containsExactly(visit);
        }
    }

    @Test
    void mistakesAndFullPoolsHaveTheirStatus() {
        assertRefused(Status.ERR_NODE_INITIALIZED, () -> mcapi.initialize(1, 1));
        assertRefused(Status.ERR_ENDP_EXISTS, () -> left.createEndpoint(1, QUEUE));
        assertRefused(Status.ERR_PORT_INVALID, () -> left.createEndpoint(-2, QUEUE));
        assertRefused(Status.ERR_ATTR_VALUE, () -> left.createEndpoint(2, QUEUE.withLength(1024)));
        assertRefused(Status.ERR_PRIORITY, () -> send(out, in, 0, 8));
        assertRefused(Status.ERR_MSG_SIZE, () -> out.send(in.handle(), new UnsafeBuffer(new byte[17]), 17, 0, NOW));
        assertRefused(Status.ERR_PARAMETER, () -> out.send(in.handle(), bytesOf(0), 9, 0, NOW));
        assertRefused(Status.TIMEOUT, () -> left.getEndpoint(new Address(9, 9, 9), BRIEF));
        IntStream.range(0, 8).forEach(priority -> send(out, in, 0, priority));
        assertRefused(Status.ERR_MEM_LIMIT, () -> send(in, out, 0, 0));
        IntStream.range(2, 8).forEach(port -> left.createEndpoint(port, QUEUE));
        assertRefused(Status.ERR_ENDP_LIMIT, () -> left.createEndpoint(8, QUEUE));
        IntStream.range(2, 8).forEach(node -> mcapi.initialize(2, node));
        assertRefused(Status.ERR_NODE_INITFAILED, () -> mcapi.initialize(2, 8));
        left.close();
        assertRefused(Status.ERR_NODE_NOTINIT, () -> left.createEndpoint(1, QUEUE));
    }

    @Test
    void blockedSendersAndTheirReceiverWakeEachOther() throws Exception {
        int each = 2000;
        List<Future<?>> senders = new ArrayList<>();
        for (int id = 0; id < 5; id++) {
            Node node = mcapi.initialize(2, id);
            senders.add(others.submit(() -> {
                Endpoint port = node.createEndpoint(1, QUEUE);
                RemoteEndpoint to = node.getEndpoint(new Address(1, 2, 2), LONG);
                for (int i = 0; i < each; i++) {
                    assertThat(port.send(to, bytesOf(i), Long.BYTES, 0, LONG)).isEqualTo(Status.SUCCESS);
                }
            }));
        }
        Endpoint server = right.createEndpoint(2, QUEUE.withLength(64));
        long[] next = new long[senders.size()];
        for (int i = 0; i < each * senders.size(); i++) {
            assertThat(server.receive(buffer, LONG)).isEqualTo(Status.SUCCESS);
            assertThat(buffer.getLong(0))
                    .isEqualTo(next[server.sender().address().node()]++);
        }
        for (Future<?> sender : senders) {
            sender.get();
        }
    }

    @Test
    void anInterruptCancelsAWaitAndStaysSet() {
        Thread.currentThread().interrupt();
        assertThat(in.receive(buffer, LONG)).isEqualTo(Status.ERR_REQUEST_CANCELLED);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void activityIsNoticedWithoutWaitingForTheOnceASecond() throws InterruptedException {
        Semaphore notices = new Semaphore(0);
        right.onActivity(notices::release);
        // Without a ring for each message this would take far longer than a test may.
        for (long value = 0; value < 300; value++) {
            notices.drainPermits();
            send(out, in, value, 0);
            assertThat(notices.tryAcquire(60, TimeUnit.SECONDS)).isTrue();
            assertThat(drain(in)).containsExactly(value);
        }
        await().during(Duration.ofMillis(100)).pollInterval(BRIEF).until(() -> notices.drainPermits() == 0);
    }

    @Test
    void theDataPathAllocatesNothing() {
        left.connectPackets(out.handle(), in.handle());
        PacketSender sender = out.openPacketSender(NOW);
        PacketReceiver receiver = in.openPacketReceiver(NOW);
        Packet packet = new Packet();
        Request[] request = {right.newRequest()};
        Runnable exchange = () -> {
            in.receiveAsync(buffer, request[0]);
            out.send(in.handle(), buffer, 16, 3, NOW);
            right.awaitAny(request, LONG);
            sender.send(buffer, 16, NOW);
            receiver.receive(packet, NOW);
            packet.release();
        };
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        // The JVM allocates on a thread when it links or compiles code. An allocation of ours would be in every round.
        for (int round = 0; round < 200 && least > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 1000; i++) {
                exchange.run();
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isZero();
    }
}
