package dev.ringlet.journal.internal.replay;

import dev.ringlet.atomics.SharedLock;
import dev.ringlet.journal.internal.format.Kind;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/** A lock that never waits, and is busy when the recorded one was. */
final class ScriptedLock implements SharedLock {
    private final Script script;
    private final int number;

    ScriptedLock(Script script, int number) {
        this.script = script;
        this.number = number;
    }

    @Override
    public void lock() {
        script.did(Kind.LOCK, number, 0);
    }

    @Override
    public void lockInterruptibly() {
        lock();
    }

    @Override
    public boolean tryLock() {
        return script.answer(Kind.TRY_LOCK, number, 1) != 0;
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) {
        return tryLock();
    }

    @Override
    public boolean ownerDied() {
        return script.answer(Kind.OWNER_DIED, number, 0) != 0;
    }

    @Override
    public void unlock() {
        script.did(Kind.UNLOCK, number, 0);
    }

    @Override
    public Condition newCondition() {
        throw new UnsupportedOperationException("a shared lock has no conditions");
    }
}
