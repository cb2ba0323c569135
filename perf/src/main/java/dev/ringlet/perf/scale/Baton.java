package dev.ringlet.perf.scale;

import dev.ringlet.message.Message;

/** Gives the other pair its turn. */
@Message
record Baton(boolean measuring) {}
