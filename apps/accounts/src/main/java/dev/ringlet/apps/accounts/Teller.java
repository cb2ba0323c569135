package dev.ringlet.apps.accounts;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Setup;
import java.time.Duration;
import java.util.SplittableRandom;

/** Moves random amounts between random accounts, in a burst every millisecond. */
public final class Teller implements Actor {
    private static final int BURST = 16;

    private final Bank bank;
    private final SplittableRandom random;

    public Teller(Setup setup) {
        bank = Bank.open(setup);
        random = new SplittableRandom(setup.context().name().hashCode());
        setup.every(Duration.ofMillis(1), this::serve);
    }

    private void serve() {
        for (int i = 0; i < BURST; i++) {
            int from = random.nextInt(bank.accounts());
            int to = (from + random.nextInt(1, bank.accounts())) % bank.accounts();
            bank.transfer(from, to, random.nextInt(1, 100));
        }
    }
}
