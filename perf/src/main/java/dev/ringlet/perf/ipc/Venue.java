package dev.ringlet.perf.ipc;

import static dev.ringlet.perf.ipc.Case.USUAL_LENGTH;

import dev.ringlet.deploy.ThreadOptions.Idle;
import dev.ringlet.perf.ipc.Traffic.Shape;
import dev.ringlet.perf.ipc.Traffic.Style;
import dev.ringlet.transport.ChannelKind;
import java.util.List;
import java.util.Locale;

/**
 * One deployment of the two actors, and the cases that share it. Cases that run different code of Ringlet's have
 * venues of their own, or the compiler would fit that code to none of them. The weight is a share of the suite's time.
 */
enum Venue {
    CALL(5, ChannelKind.CALL, Idle.SPIN),
    PACKET(5, ChannelKind.PACKET, Idle.SPIN),
    SCALAR(5, ChannelKind.SCALAR, Idle.SPIN),
    STATE(4, ChannelKind.STATE, Idle.SPIN),
    MESSAGE(5, ChannelKind.MESSAGE, Idle.SPIN),
    SAME_THREAD(4, ChannelKind.PACKET, Idle.SPIN),
    SAME_PROCESS(2, ChannelKind.PACKET, Idle.SPIN),
    SLEEP(2, ChannelKind.PACKET, Idle.SLEEP),
    BACKOFF(2, ChannelKind.PACKET, Idle.BACKOFF),
    YIELD(2, ChannelKind.PACKET, Idle.YIELD),
    SPIN(2, ChannelKind.PACKET, Idle.SPIN),
    FANS(2, ChannelKind.PACKET, Idle.SPIN),
    SIZES(7, ChannelKind.MESSAGE, Idle.SPIN);

    final int weight;
    final ChannelKind kind;
    final Idle idle;

    Venue(int weight, ChannelKind kind, Idle idle) {
        this.weight = weight;
        this.kind = kind;
        this.idle = idle;
    }

    List<Case> cases() {
        String name = name().toLowerCase(Locale.ROOT).replace('_', '-');
        Case trips = Case.besideSocket(name, Style.TRIPS);
        Case coldTrips = Case.besideSocket(name + "-cold", Style.COLD_TRIPS);
        return switch (this) {
            case CALL, PACKET, SCALAR, STATE, MESSAGE ->
                List.of(Case.tripsAndStream(
                        name, this == SCALAR ? Long.BYTES : USUAL_LENGTH, Peer.AERON, Peer.AGRONA, Peer.FLOOR));
            case SAME_THREAD -> List.of(Case.tripsAndStream(name, USUAL_LENGTH, Peer.PEKKO, Peer.PEKKO_DEFAULT));
            case SAME_PROCESS -> List.of(Case.tripsAndStream(name, USUAL_LENGTH, Peer.DISRUPTOR));
            case SLEEP, BACKOFF, YIELD -> List.of(trips, coldTrips);
            case SPIN -> List.of(trips, coldTrips, Case.rate("rate-100k", 100_000), Case.rate("rate-1m", 1_000_000));
            case FANS -> List.of(Case.fan("fan-in", Shape.FAN_IN), Case.fan("fan-out", Shape.FAN_OUT));
            case SIZES ->
                List.of(
                        size("8", 8),
                        size("64", 64),
                        size("512", 512),
                        size("4k", 4000),
                        size("64k", BytePorts.MAX_LENGTH));
        };
    }

    private static Case size(String name, int length) {
        return Case.tripsAndStream("size-" + name, length, Peer.AERON, Peer.CHRONICLE, Peer.SOCKET);
    }
}
