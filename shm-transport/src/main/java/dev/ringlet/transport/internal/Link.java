package dev.ringlet.transport.internal;

import org.jspecify.annotations.Nullable;

/**
 * How one side uses a lane.
 *
 * @param staged whether its work stays private until {@link Cursor#publish}
 * @param peer the other side's bell, if that side may sleep
 */
record Link(boolean staged, @Nullable Bell peer) {}
