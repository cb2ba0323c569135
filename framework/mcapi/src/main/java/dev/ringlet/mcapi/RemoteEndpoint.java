package dev.ringlet.mcapi;

import dev.ringlet.mcapi.internal.Partition;
import org.jspecify.annotations.Nullable;

/**
 * A handle to an endpoint of any node, for any thread. Once that endpoint is deleted the handle is stale for good, even
 * if another is made at the same address.
 */
public final class RemoteEndpoint {
    final long token;

    private final Partition partition;
    private final Address address;

    RemoteEndpoint(Partition partition, long token, Address address) {
        this.partition = partition;
        this.token = token;
        this.address = address;
    }

    public Address address() {
        return address;
    }

    /** False once it is deleted, or its node is known to be dead. */
    public boolean exists() {
        return partition.endpoints.isLive(token);
    }

    /**
     * Its attributes.
     *
     * @throws McapiException if it no longer exists
     */
    public Attributes attributes() {
        Attributes attributes = partition.endpoints.attributes(token);
        if (attributes == null) {
            throw deleted();
        }
        return attributes;
    }

    McapiException deleted() {
        return new McapiException(Status.ERR_ENDP_DELETED, this + " has been deleted", "look it up again");
    }

    void requireIn(Partition user) {
        if (user != partition) {
            throw new McapiException(
                    Status.ERR_ENDP_INVALID, this + " comes from another Mcapi", "look it up through this node");
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RemoteEndpoint that && partition == that.partition && token == that.token;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(token);
    }

    @Override
    public String toString() {
        return "endpoint " + address;
    }
}
