package dev.ringlet.atomics.internal;

import dev.ringlet.atomics.Core;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicInteger;

/** One thread's tenancy of a core: the locks it holds, and its transaction. */
final class Session {
    final int number;
    final Thread thread = Thread.currentThread();
    final Transaction transaction;

    private final Offer offer;
    private final Leases lease;
    private final Core device;
    private final Core software;
    private final int[] holds;

    /** Odd during a call that may wait for another core. Only {@link #thread} writes it. */
    private final AtomicInteger steps = new AtomicInteger();

    private volatile boolean refused;
    private volatile boolean ended;
    private int stepsSeen;
    private int depth;

    Session(Offer offer, int number, Leases lease, Core device, Core software) {
        this.offer = offer;
        this.number = number;
        this.lease = lease;
        this.device = device;
        this.software = software;
        holds = new int[offer.locks()];
        transaction = new Transaction(this, device, offer);
    }

    /** The device first: the software locks are built on it. */
    void reset() {
        enter();
        try {
            device.reset();
            software.reset();
        } finally {
            leave();
        }
    }

    int holds(int lock) {
        return holds[lock];
    }

    /** Takes a lock; unless {@code wait}, only if it is free. */
    boolean acquire(int lock, boolean wait) {
        transaction.requireNone();
        int queue = lock - offer.firstSoftwareLock;
        if (queue >= 0 && holds[lock] == 0 && wait && offer.buildsAtomicWords() && holds[offer.guard] > 0) {
            throw new IllegalMonitorStateException("the only lock of " + offer.provider
                    + " is held, and software locks are built on it; take the software lock first");
        }
        boolean taken;
        enter();
        try {
            taken = queue < 0 ? take(device, lock, wait) : holds[lock] > 0 || take(software, queue, wait);
        } finally {
            leave();
        }
        if (!taken) {
            refused = true;
            return false;
        }
        holds[lock]++;
        VarHandle.acquireFence();
        return true;
    }

    private static boolean take(Core core, int lock, boolean wait) {
        if (!wait) {
            return core.tryAcquire(lock);
        }
        core.acquire(lock);
        return true;
    }

    void release(int lock) {
        transaction.requireNone();
        VarHandle.releaseFence();
        int queue = lock - offer.firstSoftwareLock;
        enter();
        try {
            if (queue < 0) {
                device.release(lock);
            } else if (holds[lock] == 1) {
                software.release(queue);
            }
            holds[lock]--;
        } finally {
            leave();
        }
    }

    /** Releases every lock without clearing its mark, so that each next holder is told. */
    void abandon() {
        for (int lock = 0; lock < holds.length; lock++) {
            while (holds[lock] > 0) {
                release(lock);
            }
        }
    }

    /** Comes before each call of the device. Calls nest where a software lock uses the guard. */
    void enter() {
        if (ended) {
            throw new IllegalStateException("the atomics provider is closed; close it after its last use");
        }
        if (depth++ == 0) {
            steps.setOpaque(steps.getPlain() + 1);
        }
    }

    void leave() {
        if (--depth == 0) {
            steps.setOpaque(steps.getPlain() + 1);
        }
    }

    /** For the janitor: whether it has been in one call, or was refused a lock, since this was last asked. */
    boolean mayBeHeldUp() {
        int now = steps.getOpaque();
        boolean heldUp = refused || (now == stepsSeen && (now & 1) != 0);
        stepsSeen = now;
        refused = false;
        return heldUp;
    }

    /** From here on the core looks dead to everyone. */
    void end() {
        ended = true;
        lease.close();
    }
}
