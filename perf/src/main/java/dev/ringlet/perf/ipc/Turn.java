package dev.ringlet.perf.ipc;

import dev.ringlet.message.Message;

/** Tells the ponger whose slice comes next: an index into the peers, or {@link #RINGLET}. It answers when ready. */
@Message
record Turn(int contender, boolean measuring) {
    static final int RINGLET = -1;
}
