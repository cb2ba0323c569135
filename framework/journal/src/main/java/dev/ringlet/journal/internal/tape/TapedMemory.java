package dev.ringlet.journal.internal.tape;

import dev.ringlet.atomics.AtomicsException;
import dev.ringlet.atomics.TransactionalMemory;
import dev.ringlet.journal.internal.format.Entry;
import dev.ringlet.journal.internal.format.Kind;

/** Records every run of a transaction, the doomed ones too, since they may leave traces in the actor. */
final class TapedMemory implements TransactionalMemory {
    private final TransactionalMemory real;
    private final Pen pen;
    private final int number;
    private final Runnable attempt = this::attempt;
    private Runnable body = () -> {};

    TapedMemory(TransactionalMemory real, Pen pen, int number) {
        this.real = real;
        this.pen = pen;
        this.number = number;
    }

    @Override
    public int atomically(int tries, Runnable transaction) {
        Runnable outer = body;
        body = transaction;
        try {
            return (int) pen.answer(Kind.TRANSACTION, number, real.atomically(tries, attempt));
        } catch (AtomicsException e) {
            pen.write(Kind.TRANSACTION, 0, number, Kind.GAVE_UP, String.valueOf(e.getMessage()));
            throw e;
        } catch (RuntimeException | Error e) {
            pen.write(Kind.TRANSACTION, number, Kind.THREW_IN);
            throw e;
        } finally {
            body = outer;
        }
    }

    private void attempt() {
        pen.write(Kind.TRANSACTION, number, Kind.ATTEMPT);
        body.run();
    }

    @Override
    public int get(int word) {
        int flags = Entry.REFUSED;
        int value = 0;
        try {
            value = real.get(word);
            flags = 0;
            return value;
        } finally {
            pen.write(Kind.GET, flags, number, Entry.access(word, value));
        }
    }

    @Override
    public void set(int word, int value) {
        int flags = Entry.REFUSED;
        try {
            real.set(word, value);
            flags = 0;
        } finally {
            pen.write(Kind.SET, flags, number, Entry.access(word, value));
        }
    }
}
