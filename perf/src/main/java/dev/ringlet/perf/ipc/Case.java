package dev.ringlet.perf.ipc;

import dev.ringlet.perf.ipc.Traffic.Shape;
import dev.ringlet.perf.ipc.Traffic.Style;
import dev.ringlet.perf.measure.Samples;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some traffic, and the peers that carry it beside Ringlet. */
record Case(String name, List<Traffic> traffic, List<Peer> peers) {
    static final int USUAL_LENGTH = 24;

    /** One slice of a round. Its peer is null if it is Ringlet's, and its label is the name of its samples. */
    record Step(String label, @Nullable Peer peer, Traffic traffic) {}

    static Case tripsAndStream(String name, int length, Peer... peers) {
        return tripsAndStream(name, length, Shape.PAIR, peers);
    }

    static Case fan(String name, Shape shape) {
        return tripsAndStream(name, USUAL_LENGTH, shape, Peer.AERON_FAN);
    }

    private static Case tripsAndStream(String name, int length, Shape shape, Peer... peers) {
        return new Case(
                name,
                List.of(new Traffic(Style.TRIPS, length, 0, shape), new Traffic(Style.STREAM, length, 0, shape)),
                List.of(peers));
    }

    static Case besideSocket(String name, Style style) {
        return new Case(name, List.of(new Traffic(style, USUAL_LENGTH, 0, Shape.PAIR)), List.of(Peer.SOCKET));
    }

    static Case rate(String name, int perSecond) {
        Traffic traffic = new Traffic(Style.FIXED_RATE, USUAL_LENGTH, 1_000_000_000L / perSecond, Shape.PAIR);
        return new Case(name, List.of(traffic), List.of(Peer.AERON));
    }

    List<Peer> peersFor(Traffic slice) {
        return peers.stream()
                .filter(peer -> peer != Peer.FLOOR || slice.style() != Style.STREAM)
                .toList();
    }

    List<Step> steps() {
        List<Step> steps = new ArrayList<>();
        for (Traffic slice : traffic) {
            steps.add(new Step(Samples.nameIn(name, Samples.RINGLET), null, slice));
            for (Peer peer : peersFor(slice)) {
                steps.add(new Step(Samples.nameIn(name, peer.label), peer, slice));
            }
        }
        return steps;
    }
}
