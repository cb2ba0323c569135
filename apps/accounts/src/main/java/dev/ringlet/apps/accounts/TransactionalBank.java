package dev.ringlet.apps.accounts;

import dev.ringlet.actor.Setup;
import dev.ringlet.atomics.TransactionalMemory;

/** A transaction commits whole or not at all, so a death needs no thought. */
final class TransactionalBank implements Bank {
    private final int accounts;
    private final TransactionalMemory gains;

    // A lambda that captured its arguments would be allocated for every transaction.
    private final Runnable transfer = this::move;
    private final Runnable read = this::copy;
    private int from;
    private int to;
    private int amount;
    private int[] balances = {};

    TransactionalBank(Setup setup, int accounts) {
        this.accounts = accounts;
        gains = setup.transactionalMemory("gains", accounts);
    }

    @Override
    public int accounts() {
        return accounts;
    }

    @Override
    public void transfer(int from, int to, int amount) {
        this.from = from;
        this.to = to;
        this.amount = amount;
        gains.atomically(transfer);
    }

    private void move() {
        if (OPENING_BALANCE + gains.get(from) >= amount) {
            gains.set(from, gains.get(from) - amount);
            gains.set(to, gains.get(to) + amount);
        }
    }

    @Override
    public void read(int[] balances) {
        this.balances = balances;
        gains.atomically(read);
    }

    private void copy() {
        for (int account = 0; account < balances.length; account++) {
            balances[account] = OPENING_BALANCE + gains.get(account);
        }
    }
}
