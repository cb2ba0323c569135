package dev.ringlet.perf.bridge;

import dev.ringlet.deploy.RunException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** A blocking client that sends a numbered line, waits for it to come back, and checks it. */
final class EchoClient implements AutoCloseable {
    private static final int LENGTH = 32;

    private final SocketChannel socket;
    private final ByteBuffer sent = ByteBuffer.allocateDirect(LENGTH);
    private final ByteBuffer received = ByteBuffer.allocateDirect(LENGTH);
    private final Histogram trips = new Histogram(3);
    private long sequence;

    EchoClient(int port) throws IOException {
        socket = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }

    /** The round trips of one slice, in nanoseconds. */
    Histogram measure(long sliceNanos, long pauseNanos) throws IOException {
        trips.reset();
        long end = System.nanoTime() + sliceNanos;
        do {
            writeLine(++sequence);
            LockSupport.parkNanos(pauseNanos);
            long start = System.nanoTime();
            echo();
            trips.recordValue(System.nanoTime() - start);
            if (!received.flip().equals(sent.rewind())) {
                throw new RunException("line " + sequence + " came back changed");
            }
        } while (System.nanoTime() - end < 0);
        return trips;
    }

    private void writeLine(long number) {
        sent.clear();
        for (long rest = number; sent.remaining() > 1; rest /= 10) {
            sent.put((byte) ('0' + rest % 10));
        }
        sent.put((byte) '\n').flip();
        received.clear();
    }

    private void echo() throws IOException {
        while (sent.hasRemaining()) {
            socket.write(sent);
        }
        while (received.hasRemaining()) {
            if (socket.read(received) < 0) {
                throw new RunException("the server closed the connection at line " + sequence);
            }
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
