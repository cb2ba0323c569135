package dev.ringlet.runtime.internal.worker;

import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** A handler that is always released. A template for {@link Copies}. */
final class RepeatTrigger extends ClockTrigger {
    static final @Nullable Trigger OWNER = Copies.owner(MethodHandles.lookup());

    RepeatTrigger(Cell cell, Runnable handler) {
        super(cell, "repeating handler", handler);
    }

    @Override
    boolean run(int limit) {
        return (this == OWNER ? OWNER : this).step(limit);
    }

    @Override
    long due() {
        return isWanted() ? 0 : Cycle.NEVER;
    }

    @Override
    int fire(int limit) {
        RepeatTrigger self = this == OWNER ? (RepeatTrigger) OWNER : this;
        int most = isWanted() ? limit : 0;
        int runs = 0;
        for (; runs < most && self.mayRun(); runs++) {
            self.handler.run();
        }
        return runs;
    }
}
