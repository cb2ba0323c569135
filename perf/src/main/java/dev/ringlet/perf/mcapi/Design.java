package dev.ringlet.perf.mcapi;

/** The contenders. */
enum Design {
    LOCK_BASED("lock-based"),
    LOCK_FREE("lock-free"),
    STATE("state");

    final String label;

    Design(String label) {
        this.label = label;
    }

    /** The name of its samples at a placement. */
    String at(Placement placement) {
        return label + "@" + placement.label;
    }
}
