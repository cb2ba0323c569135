package dev.ringlet.apps.timing;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Context;
import dev.ringlet.actor.Param;
import dev.ringlet.actor.Setup;
import dev.ringlet.atomics.LockTrait;
import dev.ringlet.atomics.SharedLock;
import dev.ringlet.atomics.TransactionalMemory;
import dev.ringlet.atomics.sync.PriorityLock;

/**
 * Stands in for a handler that is not written yet. Once a {@code period} it keeps its CPU {@code busy}, in a {@code lock}
 * with or without a {@code ceiling}, or in a transaction on a {@code memory}, if it is given one.
 */
public final class Load implements Actor {
    private final Context context;
    private final long busyNanos;

    public Load(Setup setup) {
        context = setup.context();
        busyNanos = setup.param("busy").orElse("0us").asDuration().toNanos();
        Runnable work = inTransaction(setup, inLock(setup, this::spin));
        setup.every(setup.param("period").asDuration(), work).named("work");
    }

    private static Runnable inLock(Setup setup, Runnable work) {
        Param name = setup.param("lock");
        Param ceiling = setup.param("ceiling");
        if (!name.isSet()) {
            return work;
        }
        SharedLock plain = setup.lock(name.asString(), LockTrait.FAIR);
        SharedLock lock = ceiling.isSet() ? PriorityLock.withCeiling(plain, ceiling.asInt()) : plain;
        return () -> {
            lock.lock();
            try {
                work.run();
            } finally {
                lock.unlock();
            }
        };
    }

    private static Runnable inTransaction(Setup setup, Runnable work) {
        Param name = setup.param("memory");
        if (!name.isSet()) {
            return work;
        }
        if (setup.param("lock").isSet()) {
            throw name.invalid("give a lock or a memory, since a transaction must not lock");
        }
        TransactionalMemory memory = setup.transactionalMemory(name.asString(), 1);
        Runnable transaction = () -> {
            memory.set(0, memory.get(0) + 1);
            work.run();
        };
        return () -> memory.atomically(transaction);
    }

    private void spin() {
        long start = context.nanoTime();
        while (context.nanoTime() - start < busyNanos) {
            Thread.onSpinWait();
        }
    }
}
