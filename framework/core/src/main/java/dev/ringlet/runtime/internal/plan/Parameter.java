package dev.ringlet.runtime.internal.plan;

import dev.ringlet.actor.Param;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** A parameter's text, empty if it is not set, and the folder that a relative path starts from. */
public record Parameter(String name, String text, Path base) implements Param {
    /** A value that its actor cannot use. */
    public static final class Invalid extends RuntimeException {
        private final String parameter;

        Invalid(String parameter, String message) {
            super(message);
            this.parameter = parameter;
        }

        public String parameter() {
            return parameter;
        }
    }

    public static Parameter unset(String name) {
        return new Parameter(name, "", Path.of("").toAbsolutePath());
    }

    @Override
    public boolean isSet() {
        return !text.isEmpty();
    }

    @Override
    public Param orElse(String fallback) {
        return isSet() ? this : new Parameter(name, fallback, base);
    }

    @Override
    public String asString() {
        if (!isSet()) {
            throw invalid("give it a value under the actor's params");
        }
        return text;
    }

    @Override
    public int asInt() {
        long value = asLong();
        if (value != (int) value) {
            throw invalid("use a whole number that fits 32 bits");
        }
        return (int) value;
    }

    @Override
    public long asLong() {
        try {
            return Long.parseLong(asString().strip());
        } catch (NumberFormatException e) {
            throw invalid("use a whole number, such as 100");
        }
    }

    @Override
    public double asDouble() {
        String number = asString().strip();
        try {
            // Java would also take "5d", "5f" and "NaN".
            double value = Double.parseDouble(number);
            if (Double.isFinite(value) && !Character.isLetter(number.charAt(number.length() - 1))) {
                return value;
            }
        } catch (NumberFormatException e) {
            // Reported below.
        }
        throw invalid("use a number, such as 1.5");
    }

    @Override
    public boolean asBoolean() {
        return switch (asString().strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw invalid("use true or false");
        };
    }

    @Override
    public Duration asDuration() {
        return Durations.parse(asString()).orElseThrow(() -> invalid(Durations.REMEDY));
    }

    @Override
    public Path asPath() {
        try {
            return base.resolve(asString()).normalize();
        } catch (InvalidPathException e) {
            throw invalid("use a path that this system can name (" + e.getReason() + ")");
        }
    }

    @Override
    public RuntimeException invalid(String remedy) {
        return new Invalid(
                name, "parameter '" + name + "' is " + (isSet() ? "'" + text + "'" : "not set") + "; " + remedy);
    }
}
