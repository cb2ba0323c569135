package dev.ringlet.mcapi;

/** Where an endpoint is. No part is negative. */
public record Address(int domain, int node, int port) {
    public Address {
        if ((domain | node | port) < 0) {
            throw new McapiException(
                    Status.ERR_PORT_INVALID,
                    domain + ":" + node + ":" + port + " is not an address",
                    "use a domain, node and port from 0");
        }
    }

    @Override
    public String toString() {
        return domain + ":" + node + ":" + port;
    }
}
