package dev.ringlet.mcapi;

/**
 * The pools that the processes of a folder share. Their memory is taken when the first one opens it.
 *
 * @param lanes one for each channel, and one for each sender, receiver and priority between which messages go
 * @param laneBytes the memory of each lane; see {@link Attributes#laneBytes}
 * @param requests those that can be pending at once in each process
 * @param atomics the provider, as {@link dev.ringlet.atomics.Atomics#open} names it
 */
public record Limits(int nodes, int endpoints, int lanes, int laneBytes, int requests, String atomics) {
    /** 64 nodes, 256 endpoints, 256 lanes of 64 KiB and 1,024 requests, on the {@code cpu} provider. */
    public static final Limits DEFAULT = new Limits(64, 256, 256, 64 << 10, 1024, "cpu");

    private static final int MOST = 1 << 16;
    private static final long MOST_BYTES = 1L << 30;

    public Limits {
        for (int count : new int[] {nodes, endpoints, lanes, requests}) {
            if (count < 1 || count > MOST) {
                throw new McapiException(Status.ERR_PARAMETER, "a pool cannot hold " + count, "use 1 to " + MOST);
            }
        }
        if (laneBytes < 1 || (long) lanes * laneBytes > MOST_BYTES) {
            throw new McapiException(
                    Status.ERR_PARAMETER,
                    "a pool cannot hold " + lanes + " lanes of " + laneBytes + " bytes",
                    "keep them within 1 GiB together");
        }
    }

    public Limits withNodes(int count) {
        return new Limits(count, endpoints, lanes, laneBytes, requests, atomics);
    }

    public Limits withEndpoints(int count) {
        return new Limits(nodes, count, lanes, laneBytes, requests, atomics);
    }

    public Limits withLanes(int count, int bytesEach) {
        return new Limits(nodes, endpoints, count, bytesEach, requests, atomics);
    }

    public Limits withRequests(int count) {
        return new Limits(nodes, endpoints, lanes, laneBytes, count, atomics);
    }

    public Limits withAtomics(String provider) {
        return new Limits(nodes, endpoints, lanes, laneBytes, requests, provider);
    }
}
