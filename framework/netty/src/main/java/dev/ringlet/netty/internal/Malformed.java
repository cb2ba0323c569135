package dev.ringlet.netty.internal;

import com.fasterxml.jackson.core.io.JsonStringEncoder;

/** Input that cannot become a message. The text is for the peer. */
final class Malformed extends Exception {
    Malformed(String cause) {
        super(cause, null, false, false);
    }

    static String tooLong(int limit) {
        return "the frame is longer than " + limit + " bytes";
    }

    /** How every error looks on the wire. */
    static String json(String cause) {
        return "{\"error\":\"" + new String(JsonStringEncoder.getInstance().quoteAsString(cause)) + "\"}";
    }
}
