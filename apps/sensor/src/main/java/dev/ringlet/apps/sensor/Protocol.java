package dev.ringlet.apps.sensor;

import dev.ringlet.mcapi.Address;

/** What the two agree on. A reading is a double, its answer is a byte, and an empty message says goodbye. */
final class Protocol {
    static final Address SENSOR = new Address(1, 1, 1);
    static final Address THERMOSTAT = new Address(1, 2, 1);

    static final int URGENT = 0;
    static final byte HEAT = 1;
    static final byte REST = 0;

    private Protocol() {}
}
