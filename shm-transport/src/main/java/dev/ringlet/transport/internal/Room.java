package dev.ringlet.transport.internal;

/** How many messages an output knows to fit, without asking its receivers. */
public class Room {
    /** For a handler that needs room for no messages. */
    public static final Room NONE = new Room();

    /** At most {@code Integer.MAX_VALUE}, so a greater demand is never met. */
    long room;

    Room() {}

    public final boolean knowsOfRoom(long messages) {
        return room >= messages;
    }
}
