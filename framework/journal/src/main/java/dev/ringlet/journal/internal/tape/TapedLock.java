package dev.ringlet.journal.internal.tape;

import dev.ringlet.atomics.SharedLock;
import dev.ringlet.journal.internal.format.Kind;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/** Records a lock's use, and what the actor learns from it. */
final class TapedLock implements SharedLock {
    private final SharedLock real;
    private final Pen pen;
    private final int number;

    TapedLock(SharedLock real, Pen pen, int number) {
        this.real = real;
        this.pen = pen;
        this.number = number;
    }

    @Override
    public void lock() {
        pen.write(Kind.LOCK, number, 0);
        real.lock();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        pen.write(Kind.LOCK, number, 0);
        real.lockInterruptibly();
    }

    @Override
    public boolean tryLock() {
        return pen.answer(Kind.TRY_LOCK, number, real.tryLock());
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        return pen.answer(Kind.TRY_LOCK, number, real.tryLock(time, unit));
    }

    @Override
    public boolean ownerDied() {
        return pen.answer(Kind.OWNER_DIED, number, real.ownerDied());
    }

    @Override
    public void unlock() {
        real.unlock();
        pen.write(Kind.UNLOCK, number, 0);
    }

    @Override
    public Condition newCondition() {
        return real.newCondition();
    }
}
