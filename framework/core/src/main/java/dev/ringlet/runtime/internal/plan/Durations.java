package dev.ringlet.runtime.internal.plan;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** Durations as people write them: {@code 250us}, {@code 1.5 ms}, {@code 10s}. */
public final class Durations {
    public static final String REMEDY =
            "use a number and a unit (ns, us, ms, s, m or h), such as 10s, of at most a year";

    private static final long YEAR_NANOS = Duration.ofDays(366).toNanos();

    private Durations() {}

    public static Optional<Duration> parse(String text) {
        String plain = text.strip().toLowerCase(Locale.ROOT);
        int digits = 0;
        while (digits < plain.length() && "0123456789.".indexOf(plain.charAt(digits)) >= 0) {
            digits++;
        }
        long unit =
                switch (plain.substring(digits).strip()) {
                    case "ns" -> 1L;
                    case "us", "µs", "μs" -> 1_000L;
                    case "ms" -> 1_000_000L;
                    case "s" -> 1_000_000_000L;
                    case "m", "min" -> 60_000_000_000L;
                    case "h" -> 3_600_000_000_000L;
                    default -> 0L;
                };
        try {
            long nanos = Math.round(Double.parseDouble(plain.substring(0, digits)) * unit);
            return unit == 0 || nanos > YEAR_NANOS ? Optional.empty() : Optional.of(Duration.ofNanos(nanos));
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }

    public static String format(Duration duration) {
        boolean seconds = duration.toSeconds() > 0;
        BigDecimal number = BigDecimal.valueOf(duration.toNanos(), seconds ? 9 : 6);
        return number.stripTrailingZeros().toPlainString() + (seconds ? "s" : "ms");
    }
}
