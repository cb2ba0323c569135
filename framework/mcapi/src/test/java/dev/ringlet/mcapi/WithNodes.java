package dev.ringlet.mcapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.UnsafeBuffer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A small system with two nodes, each with an endpoint, which the test's own thread uses in turn. */
abstract class WithNodes {
    static final Duration NOW = Duration.ZERO;
    static final Duration LONG = Duration.ofSeconds(60);
    static final Duration BRIEF = Duration.ofMillis(5);
    static final Limits SMALL = new Limits(8, 8, 8, 4096, 8, "cpu");
    static final Attributes QUEUE = new Attributes(Policy.FIFO, 4, 16);
    static final Attributes LATEST = new Attributes(Policy.STATE, 4, 16);

    final UnsafeBuffer buffer = new UnsafeBuffer(new byte[16]);
    final ExecutorService others = Executors.newCachedThreadPool();
    Path folder;
    Mcapi mcapi;
    Node left;
    Node right;
    Endpoint out;
    Endpoint in;

    @BeforeEach
    void open(@TempDir Path scratch) {
        folder = scratch.resolve("mcapi");
        mcapi = Mcapi.open(folder, SMALL);
        left = mcapi.initialize(1, 1);
        right = mcapi.initialize(1, 2);
        out = left.createEndpoint(1, QUEUE);
        in = right.createEndpoint(1, QUEUE);
    }

    @AfterEach
    void close() throws InterruptedException {
        others.shutdownNow();
        assertThat(others.awaitTermination(60, TimeUnit.SECONDS)).isTrue();
        mcapi.close();
        assertThat(folder).doesNotExist();
    }

    static UnsafeBuffer bytesOf(long value) {
        UnsafeBuffer bytes = new UnsafeBuffer(new byte[Long.BYTES]);
        bytes.putLong(0, value);
        return bytes;
    }

    static Status send(Endpoint from, Endpoint to, long value, int priority) {
        return from.send(to.handle(), bytesOf(value), Long.BYTES, priority, NOW);
    }

    /** Sends from 0 until there is no room, and tells how many went. */
    int fill() {
        int sent = 0;
        while (send(out, in, sent, 0) == Status.SUCCESS) {
            sent++;
        }
        return sent;
    }

    List<Long> drain(Endpoint endpoint) {
        List<Long> values = new ArrayList<>();
        while (endpoint.receive(buffer, NOW) == Status.SUCCESS) {
            values.add(buffer.getLong(0));
        }
        return values;
    }

    static void assertRefused(Status status, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        McapiException.class, e -> assertThat(e.status()).isEqualTo(status))
                .hasMessageContaining("; ");
    }
}
