package dev.ringlet.perf.record;

import dev.ringlet.message.Message;

/** Gives the other pair its turn. */
@Message
record Baton(boolean measuring) {}
