package dev.ringlet.mcapi;

import dev.ringlet.mcapi.internal.TopologyReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/**
 * Endpoints, the channels between them and the links that pair channels, as an XML file declares them. It is immutable.
 *
 * <pre>{@code
 * Topology topology = Topology.load(file);
 * try (Mcapi mcapi = Mcapi.open(folder, topology.limits());
 *         Node node = mcapi.initialize(1, 4);
 *         Connections connections = topology.connect(node, timeout)) {
 *     PacketReceiver readings = connections.packetReceiver("readings");
 * }
 * }</pre>
 */
public record Topology(List<Port> endpoints, List<Channel> channels, List<Link> links) {
    private static final int SPARE_LANES = 32;

    /** A declared endpoint. It has the attributes of the channels that lead to it. */
    public record Port(String name, Address address, Attributes attributes) {
        public boolean isOn(int domain, int node) {
            return address.domain() == domain && address.node() == node;
        }
    }

    /** A declared channel. Scalars have 64 bits. */
    public record Channel(String name, ChannelType type, Port from, Port to) {}

    /** A full-duplex link: a channel, and one that leads back between the same nodes. */
    public record Link(String name, Channel send, Channel ack) {}

    public Topology {
        endpoints = List.copyOf(endpoints);
        channels = List.copyOf(channels);
        links = List.copyOf(links);
    }

    /**
     * Reads a file.
     *
     * @throws TopologyException with every mistake
     */
    public static Topology load(Path file) {
        return TopologyReader.read(file);
    }

    /** The part that concerns one node: its endpoints, and the channels and links that have an end there. */
    public Topology collect(int domain, int node) {
        Predicate<Channel> touches =
                channel -> channel.from().isOn(domain, node) || channel.to().isOn(domain, node);
        return new Topology(
                endpoints.stream().filter(port -> port.isOn(domain, node)).toList(),
                channels.stream().filter(touches).toList(),
                links.stream().filter(link -> touches.test(link.send())).toList());
    }

    /**
     * Creates a node's endpoints, waits for its peers', and connects and opens its channels. Nodes may do so in any
     * order. If it fails, nothing is left.
     *
     * @param timeout for all of that together
     */
    public Connections connect(Node node, Duration timeout) {
        return Connections.open(collect(node.domain(), node.id()), node, timeout);
    }

    /** Limits that have room for all this, with its messages at one priority, and 32 lanes to spare. */
    public Limits limits() {
        Limits usual = Limits.DEFAULT;
        long nodes = endpoints.stream()
                .map(port -> List.of(port.address().domain(), port.address().node()))
                .distinct()
                .count();
        long laneBytes = endpoints.stream()
                .mapToLong(port -> port.attributes().laneBytes())
                .reduce(usual.laneBytes(), Math::max);
        return usual.withNodes(usual.nodes() + (int) nodes)
                .withEndpoints(usual.endpoints() + endpoints.size())
                .withLanes(SPARE_LANES + channels.size(), (int) Math.min(laneBytes, Integer.MAX_VALUE))
                .withRequests(usual.requests() + 2 * channels.size());
    }
}
