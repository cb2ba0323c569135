package dev.ringlet.atomics;

import java.util.concurrent.locks.Lock;

/**
 * A lock between threads of any process. Waiting spins and then dozes, so hold it briefly, and never from one handler
 * to the next.
 *
 * <p>Without {@link LockTrait#REENTRANT} a second {@code lock} by the holder throws {@link
 * IllegalMonitorStateException}. Without {@link LockTrait#TRY} the {@code tryLock} methods throw {@link
 * UnsupportedOperationException}, and {@code lockInterruptibly} heeds an interrupt only before it waits. There are no
 * conditions.
 */
public interface SharedLock extends Lock {
    /**
     * Whether the previous holder died with the lock, so that what it guards may be half changed. Ask while holding it.
     * Unlocking declares the damage repaired.
     */
    boolean ownerDied();
}
