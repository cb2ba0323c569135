package dev.ringlet.perf.recovery;

import dev.ringlet.message.Message;

/** The retained state of either end of a stream: the last token. */
@Message
record Progress(long token) {}
