package dev.ringlet.perf.measure;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.HdrHistogram.Histogram;

/** One contender's turn. Every contender keeps time through this class, so the cost of doing so is the same. */
public final class Slice {
    public static final String RTT_P50 = "rtt_p50_ns";
    public static final String RTT_P99 = "rtt_p99_ns";
    public static final String THROUGHPUT = "msgs_per_s";
    public static final String MESSAGES = "messages";
    public static final String ALLOCATED = "allocated_bytes";

    private static final int MAX_TRIPS = 1 << 20;
    private static final int MESSAGES_PER_CLOCK_READ = 1024;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final int[] trips = new int[MAX_TRIPS];
    private final Histogram histogram = new Histogram(Integer.MAX_VALUE, 3);
    private int count;
    private long start;
    private long last;
    private long end;
    private long allocated;

    /** The bytes that the calling thread has ever allocated. */
    public static long allocatedBytes() {
        return THREADS.getCurrentThreadAllocatedBytes();
    }

    public void start(long nanos) {
        count = 0;
        allocated = allocatedBytes();
        start = System.nanoTime();
        last = start;
        end = start + nanos;
    }

    /** Counts a round trip that has just ended; false if there is no time for another. */
    public boolean trip() {
        long now = System.nanoTime();
        trips[count++] = (int) Math.min(now - last, Integer.MAX_VALUE);
        last = now;
        return now - end < 0 && count < MAX_TRIPS;
    }

    /** Counts a message that is about to be sent; false if it has to be the last. */
    public boolean message() {
        return ++count % MESSAGES_PER_CLOCK_READ != 0 || System.nanoTime() - end < 0;
    }

    /** Follows the receiver's answer to the last message. */
    public void stop() {
        last = System.nanoTime();
        allocated = allocatedBytes() - allocated;
    }

    public void recordTrips(Rounds rounds, String contender) {
        histogram.reset();
        for (int i = 0; i < count; i++) {
            histogram.recordValue(trips[i]);
        }
        rounds.record(contender, RTT_P50, (double) histogram.getValueAtPercentile(50));
        rounds.record(contender, RTT_P99, (double) histogram.getValueAtPercentile(99));
        recordCost(rounds, contender);
    }

    public void recordStream(Rounds rounds, String contender) {
        rounds.record(contender, THROUGHPUT, count * 1e9 / (last - start));
        recordCost(rounds, contender);
    }

    private void recordCost(Rounds rounds, String contender) {
        rounds.record(contender, MESSAGES, count);
        rounds.record(contender, ALLOCATED, (double) allocated);
    }
}
