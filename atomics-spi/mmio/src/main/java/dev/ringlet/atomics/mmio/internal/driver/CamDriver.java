package dev.ringlet.atomics.mmio.internal.driver;

import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAM_CLEAR;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAM_FOUND;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAM_FULL;
import static dev.ringlet.atomics.mmio.internal.driver.Registers.CAM_LOOKUP;

import dev.ringlet.atomics.Core;

/**
 * Drives the CAM, which maps a key to a queue in ordinary memory. Both are changed only under the global lock. The core
 * at the head of a queue holds that lock. One store joins a queue and one leaves it, so a death leaves none half changed.
 *
 * <pre>
 * for each entry:  0  head    4  tail    8  a ring of core numbers
 * </pre>
 */
public final class CamDriver extends KeyedDriver {
    private static final int HEAD_OFFSET = 0;
    private static final int TAIL_OFFSET = 4;
    private static final int RING_OFFSET = 8;
    private static final int RING_PLACES = 64;
    private static final int QUEUE_LENGTH = RING_OFFSET + Integer.BYTES * RING_PLACES;

    /** The bytes of memory that the cores share. */
    public static final int MEMORY_LENGTH = Registers.LOCKS * QUEUE_LENGTH;

    private final Bus bus;
    private final Bus memory;
    private final Core global;
    private final int core;

    public CamDriver(Bus bus, Bus memory, int core) {
        this.bus = bus;
        this.memory = memory;
        this.core = core;
        global = new HardlockDriver(bus, 1);
    }

    @Override
    void enter(int key) {
        int entry = lookUp(key);
        int queue = queueOf(entry);
        int place = memory.read(queue + TAIL_OFFSET);
        memory.write(addressOf(queue, place), core);
        memory.write(queue + TAIL_OFFSET, place + 1);
        global.release(0);
        if ((entry & CAM_FOUND) != 0) {
            memory.poll(queue + HEAD_OFFSET, ~0, place);
        }
    }

    @Override
    void exit(int key) {
        int queue = queueOf(lookUp(key));
        int head = memory.read(queue + HEAD_OFFSET) + 1;
        memory.write(queue + HEAD_OFFSET, head);
        finish(head == memory.read(queue + TAIL_OFFSET));
    }

    @Override
    void giveUp(int key) {
        global.release(0);
        int queue = queueOf(lookUp(key));
        int place = memory.read(queue + HEAD_OFFSET);
        int tail = memory.read(queue + TAIL_OFFSET);
        boolean empty = place == tail;
        while (place != tail && memory.read(addressOf(queue, place)) != core) {
            place++;
        }
        finish(empty);
        if (place != tail) {
            memory.poll(queue + HEAD_OFFSET, ~0, place);
            exit(key);
        }
    }

    /** Takes the global lock, and returns the key's entry. */
    private int lookUp(int key) {
        global.acquire(0);
        bus.write(CAM_LOOKUP, key);
        int entry = bus.read(CAM_LOOKUP);
        if (entry == CAM_FULL) {
            global.release(0);
            throw outOfLocks();
        }
        return entry;
    }

    private void finish(boolean queueIsEmpty) {
        if (queueIsEmpty) {
            bus.write(CAM_CLEAR, 0);
        }
        global.release(0);
    }

    private static int queueOf(int entry) {
        return QUEUE_LENGTH * (entry & ~CAM_FOUND);
    }

    private static int addressOf(int queue, int place) {
        return queue + RING_OFFSET + Integer.BYTES * (place & (RING_PLACES - 1));
    }
}
