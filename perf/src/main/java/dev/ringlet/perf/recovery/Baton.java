package dev.ringlet.perf.recovery;

import dev.ringlet.message.Message;

/** Hands the two CPUs to the other stream. */
@Message
record Baton(boolean measuring) {}
