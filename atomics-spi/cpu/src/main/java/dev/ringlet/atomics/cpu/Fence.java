package dev.ringlet.atomics.cpu;

import static dev.ringlet.atomics.Access.ALL;
import static dev.ringlet.atomics.Access.LOAD;
import static dev.ringlet.atomics.Access.STORE;

import dev.ringlet.atomics.Access;
import java.lang.invoke.VarHandle;

/**
 * The JVM's fences. Constants are compared by identity here, which the compiler folds until only the fence is left; a
 * switch would leave a table look-up.
 */
enum Fence {
    LOAD_LOAD,
    STORE_STORE,
    ACQUIRE,
    RELEASE,
    FULL;

    static Fence weakest(Access before, Access after) {
        if (before == LOAD && after != ALL) {
            return after == LOAD ? LOAD_LOAD : ACQUIRE;
        }
        if (after == STORE && before != ALL) {
            return before == STORE ? STORE_STORE : RELEASE;
        }
        return FULL;
    }

    void issue() {
        if (this == LOAD_LOAD) {
            VarHandle.loadLoadFence();
        } else if (this == STORE_STORE) {
            VarHandle.storeStoreFence();
        } else if (this == ACQUIRE) {
            VarHandle.acquireFence();
        } else if (this == RELEASE) {
            VarHandle.releaseFence();
        } else {
            VarHandle.fullFence();
        }
    }
}
