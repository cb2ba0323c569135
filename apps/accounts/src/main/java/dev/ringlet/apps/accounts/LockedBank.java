package dev.ringlet.apps.accounts;

import dev.ringlet.atomics.SharedLock;
import dev.ringlet.atomics.SharedResources;
import java.util.Arrays;
import org.agrona.concurrent.AtomicBuffer;

/**
 * Accounts under locks. A teller may die between its two stores, so it first notes what it will store, and whoever is
 * told of the death finishes the transfer. That needs both accounts, so the one who is told takes every lock.
 *
 * <pre>
 * for each lock, 32 bytes:   0 noted   4 from   8 to   12 from's new gain   16 to's new gain   20 in doubt
 * for each account:          its gain
 * </pre>
 */
final class LockedBank implements Bank {
    private static final int NOTED = 0;
    private static final int FROM = 4;
    private static final int TO = 8;
    private static final int FROM_GAIN = 12;
    private static final int TO_GAIN = 16;
    private static final int IN_DOUBT = 20;
    private static final int NOTE_LENGTH = 32;

    private final int accounts;
    private final SharedLock[] locks;
    private final AtomicBuffer ledger;

    LockedBank(SharedResources setup, int accounts, int lockCount) {
        this.accounts = accounts;
        locks = new SharedLock[lockCount];
        Arrays.setAll(locks, lock -> setup.lock("accounts-" + lock));
        ledger = setup.buffer("ledger", gainOf(accounts));
    }

    private int gainOf(int account) {
        return NOTE_LENGTH * locks.length + Integer.BYTES * account;
    }

    @Override
    public int accounts() {
        return accounts;
    }

    @Override
    public void transfer(int from, int to, int amount) {
        int first = Math.min(from % locks.length, to % locks.length); // In one order, so never in deadlock.
        int second = Math.max(from % locks.length, to % locks.length);
        while (!tryTransfer(first, second, from, to, amount)) {
            lockAndRepairAll();
            unlockAll();
        }
    }

    private boolean tryTransfer(int first, int second, int from, int to, int amount) {
        boolean sound = lock(first);
        if (second != first) {
            sound &= lock(second);
        }
        if (sound && OPENING_BALANCE + ledger.getInt(gainOf(from)) >= amount) {
            int note = NOTE_LENGTH * first;
            ledger.putInt(note + FROM, from);
            ledger.putInt(note + TO, to);
            ledger.putInt(note + FROM_GAIN, ledger.getInt(gainOf(from)) - amount);
            ledger.putInt(note + TO_GAIN, ledger.getInt(gainOf(to)) + amount);
            ledger.putIntVolatile(note + NOTED, 1);
            carryOut(note);
        }
        if (second != first) {
            locks[second].unlock();
        }
        locks[first].unlock();
        return sound;
    }

    /** False if the lock's accounts need repair. A death is told only once, so it is written down. */
    private boolean lock(int lock) {
        locks[lock].lock();
        if (locks[lock].ownerDied()) {
            ledger.putInt(NOTE_LENGTH * lock + IN_DOUBT, 1);
        }
        return ledger.getInt(NOTE_LENGTH * lock + IN_DOUBT) == 0;
    }

    private void carryOut(int note) {
        ledger.putInt(gainOf(ledger.getInt(note + FROM)), ledger.getInt(note + FROM_GAIN));
        ledger.putInt(gainOf(ledger.getInt(note + TO)), ledger.getInt(note + TO_GAIN));
        ledger.putIntRelease(note + NOTED, 0);
    }

    @Override
    public void read(int[] balances) {
        lockAndRepairAll();
        for (int account = 0; account < accounts; account++) {
            balances[account] = OPENING_BALANCE + ledger.getInt(gainOf(account));
        }
        unlockAll();
    }

    private void lockAndRepairAll() {
        boolean sound = true;
        for (int lock = 0; lock < locks.length; lock++) {
            sound &= lock(lock);
        }
        for (int note = 0; !sound && note < gainOf(0); note += NOTE_LENGTH) {
            if (ledger.getInt(note + NOTED) != 0) {
                carryOut(note);
            }
        }
        for (int note = 0; !sound && note < gainOf(0); note += NOTE_LENGTH) {
            ledger.putIntRelease(note + IN_DOUBT, 0);
        }
    }

    private void unlockAll() {
        for (SharedLock lock : locks) {
            lock.unlock();
        }
    }
}
