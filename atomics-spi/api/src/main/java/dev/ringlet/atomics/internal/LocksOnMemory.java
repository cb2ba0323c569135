package dev.ringlet.atomics.internal;

import dev.ringlet.atomics.Core;

/** Gives locks to a device that has only transactions. Each is a word that holds its holder's core + 1. */
final class LocksOnMemory implements Core {
    private static final int FREE = 0;

    private final Core device;
    private final int mine;
    private final int firstWord;
    private final int locks;

    LocksOnMemory(Core device, int core, int firstWord, int locks) {
        this.device = device;
        this.mine = core + 1;
        this.firstWord = firstWord;
        this.locks = locks;
    }

    @Override
    public void reset() {
        device.reset();
        for (int lock = 0; lock < locks; lock++) {
            replace(lock, mine, FREE);
        }
    }

    @Override
    public void acquire(int lock) {
        for (int round = 0; !tryAcquire(lock); ) {
            round = Backoff.pause(round);
        }
    }

    @Override
    public boolean tryAcquire(int lock) {
        return replace(lock, FREE, mine);
    }

    /** Having read nothing, it cannot conflict, unless the device aborts transactions for reasons of its own. */
    @Override
    public void release(int lock) {
        do {
            device.write(firstWord + lock, FREE);
        } while (!device.commit());
    }

    private boolean replace(int lock, int expected, int value) {
        for (int round = 0; ; round = Backoff.pause(round)) {
            boolean matches = device.read(firstWord + lock) == expected;
            if (matches) {
                device.write(firstWord + lock, value);
            }
            if (device.commit()) {
                return matches;
            }
        }
    }

    @Override
    public int read(int word) {
        return device.read(word);
    }

    @Override
    public void write(int word, int value) {
        device.write(word, value);
    }

    @Override
    public boolean commit() {
        return device.commit();
    }
}
