package dev.ringlet.atomics.sync;

/** A strategy at work. */
interface Protocol {
    long call(int operation, long argument);
}
