package dev.ringlet.perf.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** HTML or SVG in the making, and the way that it writes numbers. */
final class Markup {
    private static final MathContext THREE_DIGITS = new MathContext(3);

    private final StringBuilder text = new StringBuilder();

    /** Appends a line. Strings among the arguments stay text, and other markup is taken as it is. */
    @SuppressWarnings("AnnotateFormatMethod")
    Markup add(String template, Object... arguments) {
        Object[] safe = arguments.clone();
        for (int i = 0; i < safe.length; i++) {
            if (safe[i] instanceof String raw) {
                safe[i] = raw.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
            }
        }
        text.append(String.format(Locale.ROOT, template, safe)).append('\n');
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }

    static String number(double value) {
        if (!Double.isFinite(value)) {
            return "–";
        }
        if (value >= 1000) {
            return String.format(Locale.ROOT, "%,.0f", value);
        }
        return BigDecimal.valueOf(value)
                .round(THREE_DIGITS)
                .stripTrailingZeros()
                .toPlainString();
    }

    static String time(double nanos) {
        if (nanos < 1e3) {
            return number(nanos) + " ns";
        }
        if (nanos < 1e6) {
            return number(nanos / 1e3) + " µs";
        }
        return nanos < 1e9 ? number(nanos / 1e6) + " ms" : number(nanos / 1e9) + " s";
    }
}
