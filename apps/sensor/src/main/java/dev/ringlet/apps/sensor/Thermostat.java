package dev.ringlet.apps.sensor;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Context;
import dev.ringlet.actor.Setup;
import dev.ringlet.actor.Signal;
import dev.ringlet.mcapi.Attributes;
import dev.ringlet.mcapi.Endpoint;
import dev.ringlet.mcapi.Mcapi;
import dev.ringlet.mcapi.McapiException;
import dev.ringlet.mcapi.Node;
import dev.ringlet.mcapi.Request;
import dev.ringlet.mcapi.Status;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** An actor with an MCAPI endpoint. It never waits: its node raises a signal whenever there may be something to do. */
public final class Thermostat implements Actor {
    /** After so many messages, the thread's other handlers get a turn. */
    private static final int BATCH = 64;

    private final Context context;
    private final Path folder;
    private final double target;
    private final Signal activity;
    private final UnsafeBuffer reading = new UnsafeBuffer(new byte[Attributes.FIFO.maxPayload()]);
    private final UnsafeBuffer answer = new UnsafeBuffer(new byte[1]);
    private @Nullable Port port;
    private long answered;

    private record Port(Mcapi mcapi, Endpoint endpoint, Request reply) {}

    public Thermostat(Setup setup) {
        context = setup.context();
        folder = setup.param("folder").asPath();
        target = setup.param("target").asDouble();
        activity = setup.onSignal(this::serve);
    }

    @Override
    public void open() {
        Mcapi mcapi = Mcapi.open(folder);
        try {
            Node node = mcapi.initialize(Protocol.THERMOSTAT.domain(), Protocol.THERMOSTAT.node());
            port = new Port(mcapi, node.createEndpoint(Protocol.THERMOSTAT.port()), node.newRequest());
            node.onActivity(activity::raise);
        } catch (McapiException e) {
            mcapi.close();
            throw e;
        }
    }

    /** While a reply waits for room, the readings wait too. */
    private void serve() {
        Endpoint endpoint = Objects.requireNonNull(port).endpoint();
        Request reply = port.reply();
        for (int i = 0; i < BATCH; i++) {
            if (reply.test() == Status.PENDING || endpoint.receive(reading, Duration.ZERO) != Status.SUCCESS) {
                return;
            }
            if (endpoint.length() == 0) {
                context.info().add("Answered ").add(answered).add(" readings.").end();
                context.endRun();
                return;
            }
            answer.putByte(0, reading.getDouble(0) < target ? Protocol.HEAT : Protocol.REST);
            endpoint.sendAsync(endpoint.sender(), answer, 1, Protocol.URGENT, reply);
            answered++;
        }
        activity.raise();
    }

    @Override
    public void close() {
        if (port != null) {
            port.mcapi().close();
        }
    }
}
