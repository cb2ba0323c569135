package dev.ringlet.atomics.mmio.internal.model;

import dev.ringlet.atomics.mmio.internal.driver.Registers;

/** The global lock, and beside it a content-addressable memory. That has no arbiter: its users hold the lock. */
public final class Cam extends Hardlock {
    private final KeyTable table = new KeyTable();
    private int lookedUp = Registers.CAM_FULL;

    public Cam(int cores) {
        super(cores, 1);
    }

    @Override
    protected long step() {
        long served = 0;
        for (long rest = busy(); rest != 0; rest &= rest - 1) {
            Port port = ports[first(rest)];
            if (port.address != Registers.HARDLOCK) {
                serve(port);
                served |= bit(port.core);
            }
        }
        return served | stepLocks(busy() & ~served);
    }

    private void serve(Port port) {
        if (!port.writes) {
            port.data = lookedUp;
        } else if (port.address == Registers.CAM_LOOKUP) {
            int entry = table.find(port.data);
            lookedUp = entry != KeyTable.NONE ? entry | Registers.CAM_FOUND : table.add(port.data);
        } else if (lookedUp != Registers.CAM_FULL) {
            table.remove(lookedUp & ~Registers.CAM_FOUND);
        }
    }
}
