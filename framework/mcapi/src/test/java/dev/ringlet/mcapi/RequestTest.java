package dev.ringlet.mcapi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class RequestTest extends WithNodes {
    @Test
    void receivesAreServedInTheOrderStartedAndACancelledOneTakesNothing() {
        Request[] requests = {right.newRequest(), right.newRequest(), right.newRequest()};
        UnsafeBuffer[] buffers = {bytesOf(0), bytesOf(0), bytesOf(0)};
        IntStream.range(0, 3).forEach(i -> in.receiveAsync(buffers[i], requests[i]));
        assertThat(requests[0].test()).isEqualTo(Status.PENDING);
        assertThat(requests[0].await(BRIEF)).isEqualTo(Status.TIMEOUT);
        assertThat(right.awaitAny(requests, BRIEF)).isEqualTo(-1);
        assertThat(requests[1].cancel()).isTrue();
        List.of(1, 2, 3).forEach(value -> send(out, in, value, 0));

        assertThat(drain(in)).containsExactly(3L);
        assertThat(Stream.of(buffers).map(bytes -> bytes.getLong(0))).containsExactly(1L, 0L, 2L);
        assertThat(Stream.generate(() -> right.awaitAny(requests, NOW)).limit(3))
                .containsExactly(0, 1, 2);
        assertRefused(Status.ERR_REQUEST_INVALID, () -> right.awaitAny(requests, NOW));
        assertThat(Stream.of(requests).map(Request::test))
                .containsExactly(Status.SUCCESS, Status.ERR_REQUEST_CANCELLED, Status.SUCCESS);
        assertThat(requests[0].endpoint()).isEqualTo(out.handle());
        assertThat(requests[0].cancel()).isFalse();
    }

    @Test
    void aSendNeverOvertakesOneThatWaitsForRoom() {
        fill();
        Request request = left.newRequest();
        out.sendAsync(in.handle(), bytesOf(100), 8, 0, request);
        assertThat(request.test()).isEqualTo(Status.PENDING);
        drain(in);
        assertThat(send(out, in, 101, 0)).isEqualTo(Status.SUCCESS);
        assertThat(request.isPending()).isFalse();
        assertThat(drain(in)).containsExactly(100L, 101L);
    }

    @Test
    void aDeletionEndsTheRequestsOnBothSides() {
        fill();
        Request sending = left.newRequest();
        Request receiving = left.newRequest();
        out.sendAsync(in.handle(), buffer, 8, 0, sending);
        out.receiveAsync(buffer, receiving);
        in.close();
        assertThat(sending.await(LONG)).isEqualTo(Status.ERR_ENDP_DELETED);
        out.close();
        assertThat(receiving.await(LONG)).isEqualTo(Status.ERR_ENDP_INVALID);
    }

    @Test
    void lookUpsAndConnectionsCanBeAwaited() {
        Request found = left.newRequest();
        Request connected = left.newRequest();
        left.getEndpointAsync(new Address(1, 2, 7), found);
        out.whenConnected(connected);
        Endpoint late = right.createEndpoint(7, QUEUE);
        assertThat(found.test()).isEqualTo(Status.SUCCESS);
        assertThat(connected.test()).isEqualTo(Status.PENDING);
        right.connectPackets(out.handle(), found.endpoint());
        assertThat(connected.test()).isEqualTo(Status.SUCCESS);
        assertThat(found.endpoint()).isEqualTo(late.handle());
    }

    @Test
    void thePoolIsBoundedAndAClosedNodeGivesItsRequestsBack() {
        List<Request> all =
                Stream.generate(right::newRequest).limit(SMALL.requests()).toList();
        all.forEach(request -> in.receiveAsync(buffer, request));
        Request more = left.newRequest();
        assertRefused(Status.ERR_REQUEST_LIMIT, () -> out.receiveAsync(buffer, more));
        assertRefused(Status.ERR_REQUEST_INVALID, () -> in.receiveAsync(buffer, all.get(0)));
        assertRefused(Status.ERR_REQUEST_INVALID, () -> in.receiveAsync(buffer, more));
        right.close();
        assertThat(all).extracting(Request::test).containsOnly(Status.ERR_REQUEST_CANCELLED);
        out.receiveAsync(buffer, more);
        assertThat(all.get(0).cancel()).as("a stale cancel").isFalse();
        assertThat(more.test()).isEqualTo(Status.PENDING);
    }

    @Test
    void aCancelFromAnotherThreadRacesWithoutLosingAMessage() throws Exception {
        Request request = right.newRequest();
        AtomicBoolean done = new AtomicBoolean();
        Future<Integer> canceller = others.submit(() -> {
            int cancels = 0;
            while (!done.get()) {
                cancels += request.cancel() ? 1 : 0;
            }
            return cancels;
        });
        in.receiveAsync(buffer, request);
        assertThat(request.await(LONG)).isEqualTo(Status.ERR_REQUEST_CANCELLED);
        int cancelled = 1;
        for (long value = 0; value < 20_000; value++) {
            in.receiveAsync(buffer, request);
            send(out, in, value, 0);
            if (request.test() != Status.SUCCESS) {
                cancelled++;
                assertThat(in.receive(buffer, NOW)).isEqualTo(Status.SUCCESS);
            }
            assertThat(buffer.getLong(0)).isEqualTo(value);
        }
        done.set(true);
        assertThat(canceller.get()).isEqualTo(cancelled);
    }
}
