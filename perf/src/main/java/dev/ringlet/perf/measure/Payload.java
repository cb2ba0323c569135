package dev.ringlet.perf.measure;

import dev.ringlet.message.Message;

/** The 24-byte message: a {@link Token} and its two derived words. */
@Message
public record Payload(long token, long second, long third) {}
