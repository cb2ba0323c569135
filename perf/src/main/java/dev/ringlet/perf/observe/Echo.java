package dev.ringlet.perf.observe;

import dev.ringlet.actor.Setup;
import dev.ringlet.perf.ipc.Player;
import dev.ringlet.perf.measure.Token;

/** Checks every token and sends it back. */
public final class Echo extends Player {
    private long received;

    public Echo(Setup setup) {
        super(setup);
        guardInput();
    }

    @Override
    protected void onToken(long token) {
        Token.requireNext(received, token);
        received = token;
        send(token);
    }
}
