package dev.ringlet.perf.scale;

import dev.ringlet.message.Message;

/** A token, or how many channels one has crossed. */
@Message
record Count(long value) {}
