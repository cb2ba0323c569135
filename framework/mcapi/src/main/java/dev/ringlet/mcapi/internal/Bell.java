package dev.ringlet.mcapi.internal;

import dev.ringlet.affinity.NativeLibrary;
import dev.ringlet.affinity.internal.Futex;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The word on which a node sleeps, and beside it a flag that asks to be woken for room too.
 *
 * <p>A fence between a message and the look at this word would cost more than the message, so a waker has none. It can
 * therefore miss a bell that is armed while its own store is still on its way. The sleeper makes up for that: its first
 * sleep after arming is only a {@linkplain #NAP_NANOS nap}, and then it looks again.
 */
public final class Bell {
    public static final long NAP_NANOS = 1_000_000;

    private static final int ARMED = 1;

    private final UnsafeBuffer memory;
    private final int word;
    private final int room;

    Bell(UnsafeBuffer memory, int offset) {
        this.memory = memory;
        word = offset;
        room = offset + Integer.BYTES;
    }

    /** Asks to be woken, and tells whether the bell has rung since that was last asked. Look once more afterwards. */
    public boolean arm() {
        return memory.getAndSetInt(word, ARMED) != ARMED;
    }

    /** Returns at once if the bell has rung since {@link #arm}. */
    public void sleep(long nanos) {
        if (NativeLibrary.isAvailable()) {
            Futex.await(memory.addressOffset() + word, ARMED, nanos);
            return;
        }
        for (long left = nanos; left > 0 && isArmed(); left -= NAP_NANOS) {
            LockSupport.parkNanos(Math.min(left, NAP_NANOS));
        }
    }

    /** Asks that room ring the bell too, and tells whether that is new. If so, look for room once more. */
    public boolean askForRoom() {
        return memory.getIntOpaque(room) == 0 && memory.getAndSetInt(room, 1) == 0;
    }

    public void ring() {
        if (isArmed()) {
            wake();
        }
    }

    public void ringForRoom() {
        if (isArmed() && memory.getAndSetInt(room, 0) != 0) {
            wake();
        }
    }

    private boolean isArmed() {
        return memory.getIntOpaque(word) != 0;
    }

    private void wake() {
        if (NativeLibrary.isAvailable()) {
            Futex.clearAndWake(memory.addressOffset() + word);
        } else {
            memory.putIntVolatile(word, 0);
        }
    }
}
