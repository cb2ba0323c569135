package dev.ringlet.mcapi;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** One node's part of a {@link Topology}, connected. Everything is found by the name that the file gives it. */
public final class Connections implements AutoCloseable {
    private final Node node;
    private final long start = System.nanoTime();
    private final Duration timeout;
    private final Map<String, Endpoint> endpoints = new LinkedHashMap<>();
    private final Map<String, RemoteEndpoint> destinations = new LinkedHashMap<>();
    private final Map<String, PacketSender> packetSenders = new LinkedHashMap<>();
    private final Map<String, PacketReceiver> packetReceivers = new LinkedHashMap<>();
    private final Map<String, ScalarSender> scalarSenders = new LinkedHashMap<>();
    private final Map<String, ScalarReceiver> scalarReceivers = new LinkedHashMap<>();

    private Connections(Node node, Duration timeout) {
        this.node = node;
        this.timeout = timeout;
    }

    /** Each step waits only for the step before it on other nodes, so no cycle can hold them all up. */
    static Connections open(Topology part, Node node, Duration timeout) {
        if (part.endpoints().isEmpty()) {
            throw new McapiException(
                    Status.ERR_PARAMETER, "the topology has no endpoint on " + node, "use one of the nodes in it");
        }
        Connections connections = new Connections(node, timeout);
        try {
            part.endpoints().forEach(connections::create);
            part.channels().forEach(connections::connectIfSending);
            part.channels().forEach(connections::openIfReceiving);
            return connections;
        } catch (RuntimeException e) {
            connections.disconnect();
            throw e;
        }
    }

    private void create(Topology.Port port) {
        endpoints.put(port.name(), node.createEndpoint(port.address().port(), port.attributes()));
    }

    private void connectIfSending(Topology.Channel channel) {
        Endpoint from = endpoints.get(channel.from().name());
        if (from == null) {
            return;
        }
        RemoteEndpoint to = node.getEndpoint(channel.to().address(), timeLeft());
        destinations.put(channel.name(), to);
        if (channel.type() == ChannelType.PACKET) {
            node.connectPackets(from.handle(), to);
            packetSenders.put(channel.name(), from.openPacketSender(timeLeft()));
        } else if (channel.type() == ChannelType.SCALAR) {
            node.connectScalars(from.handle(), to, Long.SIZE);
            scalarSenders.put(channel.name(), from.openScalarSender(timeLeft()));
        }
    }

    private void openIfReceiving(Topology.Channel channel) {
        Endpoint to = endpoints.get(channel.to().name());
        if (to != null && channel.type() == ChannelType.PACKET) {
            packetReceivers.put(channel.name(), to.openPacketReceiver(timeLeft()));
        } else if (to != null && channel.type() == ChannelType.SCALAR) {
            scalarReceivers.put(channel.name(), to.openScalarReceiver(timeLeft()));
        }
    }

    private Duration timeLeft() {
        return timeout.minusNanos(System.nanoTime() - start);
    }

    /** One of this node's endpoints, by the endpoint's name. */
    public Endpoint endpoint(String name) {
        return find(endpoints, "endpoint", name);
    }

    /** Where a channel that starts at this node leads. */
    public RemoteEndpoint destination(String channel) {
        return find(destinations, "outgoing channel", channel);
    }

    public PacketSender packetSender(String channel) {
        return find(packetSenders, "outgoing packet channel", channel);
    }

    public PacketReceiver packetReceiver(String channel) {
        return find(packetReceivers, "incoming packet channel", channel);
    }

    public ScalarSender scalarSender(String channel) {
        return find(scalarSenders, "outgoing scalar channel", channel);
    }

    public ScalarReceiver scalarReceiver(String channel) {
        return find(scalarReceivers, "incoming scalar channel", channel);
    }

    private <T> T find(Map<String, T> known, String what, String name) {
        T found = known.get(name);
        if (found == null) {
            throw new McapiException(
                    Status.ERR_PARAMETER, node + " has no " + what + " '" + name + "'", "it has " + known.keySet());
        }
        return found;
    }

    /** Closes the channels and deletes the endpoints. What has been sent is still delivered. */
    public void disconnect() {
        endpoints.values().forEach(Endpoint::close);
    }

    /** The same as {@link #disconnect}. */
    @Override
    public void close() {
        disconnect();
    }
}
