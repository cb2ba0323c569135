package dev.ringlet.deploy.internal.analysis;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value, or the reason why there is none. */
record Outcome<T>(@Nullable T value, @Nullable NoBound why) {
    static <T> Outcome<T> of(T value) {
        return new Outcome<>(value, null);
    }

    static <T> Outcome<T> none(NoBound why) {
        return new Outcome<>(null, why);
    }

    static <T> Outcome<T> attempt(Supplier<T> work) {
        try {
            return of(work.get());
        } catch (NoBound why) {
            return none(why);
        }
    }

    /** The value; or throws the reason, for the caller's own outcome. */
    T get() {
        if (why != null) {
            throw why;
        }
        return Objects.requireNonNull(value);
    }

    boolean isKnown() {
        return why == null;
    }

    /** The lesser of two bounds on one time, either of which will do. */
    static long least(Outcome<Long> a, Outcome<Long> b) {
        return a.isKnown() && b.isKnown() ? Math.min(a.get(), b.get()) : b.isKnown() ? b.get() : a.get();
    }
}
