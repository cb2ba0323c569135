package dev.ringlet.journal.internal.replay;

import dev.ringlet.atomics.AtomicsException;
import dev.ringlet.atomics.TransactionalMemory;
import dev.ringlet.journal.internal.format.Entry;
import dev.ringlet.journal.internal.format.Kind;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a transaction as often as the recorded one ran, on the words that each run saw. */
final class ScriptedMemory implements TransactionalMemory {
    private final Script script;
    private final int number;
    private final int words;

    ScriptedMemory(Script script, int number, int words) {
        this.script = script;
        this.number = number;
        this.words = words;
    }

    @Override
    public int atomically(int tries, Runnable transaction) {
        Throwable failure;
        Entry outcome = script.answer(Kind.TRANSACTION, number);
        do {
            failure = attempt(transaction);
            outcome = outcome == null ? null : script.answer(Kind.TRANSACTION, number);
        } while (outcome != null && outcome.value() == Kind.ATTEMPT);

        if (outcome != null && outcome.value() == Kind.GAVE_UP) {
            throw new AtomicsException(outcome.text());
        } else if (failure instanceof RuntimeException e) {
            throw e;
        } else if (failure instanceof Error e) {
            throw e;
        }
        return outcome == null ? 1 : (int) outcome.value();
    }

    private static @Nullable Throwable attempt(Runnable transaction) {
        try {
            transaction.run();
            return null;
        } catch (Difference difference) {
            throw difference;
        } catch (RuntimeException | Error e) {
            return e;
        }
    }

    @Override
    public int get(int word) {
        Entry read = script.answer(Kind.GET, number);
        requireAllowed(word, read != null && read.has(Entry.REFUSED));
        return read == null ? 0 : (int) read.value();
    }

    @Override
    public void set(int word, int value) {
        Entry write = script.upcoming(Kind.SET, number);
        boolean refused = write != null && write.has(Entry.REFUSED);
        script.did(Kind.SET, number, Entry.access(word, value));
        requireAllowed(word, refused);
    }

    private void requireAllowed(int word, boolean refused) {
        Objects.checkIndex(word, words);
        if (refused) {
            throw new IllegalStateException("the recorded access was refused");
        }
    }
}
