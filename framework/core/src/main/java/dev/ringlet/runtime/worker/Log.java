package dev.ringlet.runtime.worker;

import dev.ringlet.actor.LogLine;
import dev.ringlet.message.BytesWriter;
import dev.ringlet.runtime.LogRecord;
import dev.ringlet.transport.EventWriter;
import dev.ringlet.transport.internal.Party;
import org.agrona.concurrent.NanoClock;

/** A thread's one line of the log, used again and again. */
final class Log implements LogLine {
    private static final int MAX_DECIMALS = 9;

    /** Room for the longest number beyond the cut, so that the builder never grows. */
    private static final int SLACK = 64;

    private final StringBuilder text = new StringBuilder(LogRecord.MAX_CHARS + SLACK);
    private final EventWriter<BytesWriter> channel;
    private int actor;
    private boolean warning;

    Log(Site site, int thread, NanoClock clock) {
        Party party = new Party(false, clock);
        channel = party.sender("the log", site.files.log().touch(), LogRecord.TYPE, thread, 0);
        party.resume();
        // A builder that has held one wide character stays wide, and need not allocate for the next.
        text.append('\u20ac').setLength(0);
    }

    LogLine start(int actor, boolean warning) {
        this.actor = actor;
        this.warning = warning;
        text.setLength(0);
        return this;
    }

    private int room() {
        return Math.max(0, LogRecord.MAX_CHARS - text.length());
    }

    @Override
    public LogLine add(CharSequence more) {
        text.append(more, 0, Math.min(more.length(), room()));
        return this;
    }

    @Override
    public LogLine add(long number) {
        if (room() > 0) {
            text.append(number);
        }
        return this;
    }

    @Override
    public LogLine add(double number, int decimals) {
        if (room() > 0) {
            appendFixed(text, number, Math.max(0, Math.min(decimals, MAX_DECIMALS)));
        }
        return this;
    }

    static void appendFixed(StringBuilder text, double number, int decimals) {
        long scale = Math.round(Math.pow(10, decimals));
        if (!(Math.abs(number) * scale < Long.MAX_VALUE)) {
            text.append(number);
            return;
        }
        long scaled = Math.round(Math.abs(number) * scale);
        text.append(number < 0 && scaled != 0 ? "-" : "").append(scaled / scale).append(decimals > 0 ? "." : "");
        for (long digit = scale / 10; digit > 0; digit /= 10) {
            text.append(scaled / digit % 10);
        }
    }

    @Override
    public void end() {
        LogRecord.write(channel.claim(), actor, warning, text);
        channel.commit();
    }
}
