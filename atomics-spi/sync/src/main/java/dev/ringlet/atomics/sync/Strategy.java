package dev.ringlet.atomics.sync;

import java.util.Arrays;
import java.util.Locale;

/** How a {@link ProtectedObject} keeps its operations apart. The ordinals are stored. */
public enum Strategy {
    /** The caller runs its operation under a lock of the provider. */
    ONE_LOCK,
    /** The same, with a second lock for the operations {@linkplain Operations#isAtOtherEnd at the other end}. */
    TWO_LOCKS,
    /** A server lets callers in by turns. Each runs its own operation, and says in a shared variable that it is done. */
    CLIENT_SERVER,
    /** The same, but the caller says that it is done by releasing a mutex, which the server watches. */
    CLIENT_SERVER_MUTEX,
    /** Remote core locking: a server finds the requests in shared variables, and runs them itself. */
    REMOTE_CORE,
    /** The same, but requests and replies are announced through a FIFO of four words at the server and at each caller. */
    REMOTE_CORE_FIFO,
    /** There is no server: whichever caller gets a lock runs the requests of all. */
    FLAT_COMBINING;

    /**
     * The strategy that a parameter names, such as {@code two-locks} or {@code TWO_LOCKS}.
     *
     * @throws IllegalArgumentException listing the names, if it is none of them
     */
    public static Strategy named(String name) {
        for (Strategy strategy : values()) {
            if (strategy.toString().equalsIgnoreCase(name.strip().replace('_', '-'))) {
                return strategy;
            }
        }
        throw new IllegalArgumentException(
                "there is no strategy '" + name + "'; choose one of " + Arrays.toString(values()));
    }

    /** Such as {@code two-locks}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
