package dev.ringlet.apps.accounts;

import dev.ringlet.actor.Param;
import dev.ringlet.actor.Setup;

/**
 * The accounts, as one actor sees them. Each is stored as its gain since the start, so memory that is all zeros is a
 * bank that has just opened.
 */
interface Bank {
    int OPENING_BALANCE = 1_000;

    static Bank open(Setup setup) {
        int accounts = between(setup.param("accounts"), 2, 1_000);
        int locks = between(setup.param("locks"), 1, accounts);
        Param by = setup.param("by");
        return switch (by.asString()) {
            case "locks" -> new LockedBank(setup, accounts, locks);
            case "transactions" -> new TransactionalBank(setup, accounts);
            default -> throw by.invalid("use locks or transactions");
        };
    }

    private static int between(Param param, int least, int most) {
        if (param.asInt() < least || param.asInt() > most) {
            throw param.invalid("use " + least + " to " + most);
        }
        return param.asInt();
    }

    int accounts();

    /** Moves money between two different accounts, if the first has enough. */
    void transfer(int from, int to, int amount);

    /** Reads every balance, as they all stood at one moment. */
    void read(int[] balances);
}
