package dev.ringlet.apps.sensor;

import dev.ringlet.mcapi.Endpoint;
import dev.ringlet.mcapi.Mcapi;
import dev.ringlet.mcapi.McapiException;
import dev.ringlet.mcapi.Node;
import dev.ringlet.mcapi.RemoteEndpoint;
import dev.ringlet.mcapi.Status;
import java.nio.file.Path;
import java.time.Duration;
import org.agrona.concurrent.UnsafeBuffer;

/** A program with no actor in it. It reports the temperature of a simulated room, and heats it when told to. */
public final class Sensor {
    private static final Duration TIMEOUT = Duration.ofMinutes(1);
    private static final int READINGS = 100;

    private Sensor() {}

    public static void main(String[] args) {
        try (Mcapi mcapi = Mcapi.open(Path.of(args.length > 0 ? args[0] : "/dev/shm/sensor-mcapi"));
                Node node = mcapi.initialize(Protocol.SENSOR.domain(), Protocol.SENSOR.node())) {
            Endpoint port = node.createEndpoint(Protocol.SENSOR.port());
            RemoteEndpoint thermostat = node.getEndpoint(Protocol.THERMOSTAT, TIMEOUT);
            UnsafeBuffer message = new UnsafeBuffer(new byte[Double.BYTES]);
            double celsius = 15;
            for (int i = 0; i < READINGS; i++) {
                message.putDouble(0, celsius);
                check(port.send(thermostat, message, Double.BYTES, Protocol.URGENT, TIMEOUT));
                check(port.receive(message, TIMEOUT));
                celsius += message.getByte(0) == Protocol.HEAT ? 0.25 : -0.25;
            }
            check(port.send(thermostat, message, 0, Endpoint.LOWEST_PRIORITY, TIMEOUT));
            System.out.println("The room is at " + celsius + " degrees.");
        } catch (McapiException e) {
            System.err.println("sensor: " + e.getMessage());
            System.exit(1);
        }
    }

    private static void check(Status status) {
        if (status != Status.SUCCESS) {
            throw new McapiException(status, "the thermostat does not answer", "see that it is running");
        }
    }
}
