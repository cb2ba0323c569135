package dev.ringlet.apps.accounts;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Context;
import dev.ringlet.actor.LogLine;
import dev.ringlet.actor.Setup;
import java.time.Duration;
import java.util.Arrays;

/** Adds up the accounts a hundred times a second, and fails the run if money has been made or lost. */
public final class Auditor implements Actor {
    private final Context context;
    private final Bank bank;
    private final int[] balances;

    public Auditor(Setup setup) {
        context = setup.context();
        bank = Bank.open(setup);
        balances = new int[bank.accounts()];
        setup.every(Duration.ofMillis(10), this::audit);
        setup.every(Duration.ofSeconds(1), this::report);
    }

    private long audit() {
        bank.read(balances);
        long total = 0;
        for (int balance : balances) {
            total += balance;
        }
        long opening = (long) Bank.OPENING_BALANCE * balances.length;
        if (total != opening) {
            context.failRun("the accounts hold " + total + ", not " + opening + ": " + Arrays.toString(balances));
        }
        return total;
    }

    private void report() {
        long total = audit();
        LogLine line = context.info().add("Total ").add(total).add(":");
        for (int balance : balances) {
            line.add(" ").add(balance);
        }
        line.end();
    }
}
