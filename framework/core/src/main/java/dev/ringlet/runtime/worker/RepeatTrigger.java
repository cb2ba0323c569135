package dev.ringlet.runtime.worker;

/** A handler that is always released. A template for {@link Copies}. */
final class RepeatTrigger extends ClockTrigger {
    RepeatTrigger(Cell cell, Runnable handler) {
        super(cell, "repeating handler", handler);
    }

    @Override
    long due() {
        return isWanted() ? 0 : Cycle.NEVER;
    }

    @Override
    int fire(int limit) {
        Runnable handler = this.handler;
        int most = isWanted() ? limit : 0;
        int runs = 0;
        for (; runs < most && mayRun(); runs++) {
            handler.run();
        }
        return runs;
    }
}
