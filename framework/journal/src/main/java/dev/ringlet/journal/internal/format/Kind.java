package dev.ringlet.journal.internal.format;

import java.util.Locale;

/**
 * What an {@link Entry} says. A step of an actor is a {@link Role#CALL}, then what the actor learnt and did in it, then
 * an {@link Role#END}, unless the actor died first. The order of the constants is part of the format.
 */
@SuppressWarnings("EnumOrdinal")
public enum Kind {
    // Each with its subject, its value and its payload.
    LIFE(Role.CALL, Subject.NONE, "", Payload.NONE),
    OPEN(Role.CALL, Subject.NONE, "", Payload.RETAINED),
    CLOSE(Role.CALL, Subject.NONE, "", Payload.NONE),
    EVENT(Role.CALL, Subject.PORT, "missed", Payload.MESSAGE),
    STATE(Role.CALL, Subject.PORT, "", Payload.MESSAGE),
    REQUEST(Role.CALL, Subject.PORT, "", Payload.MESSAGE),
    REPLY(Role.CALL, Subject.PORT, "call", Payload.REPLY),
    TIMED_OUT(Role.CALL, Subject.PORT, "call", Payload.NONE),
    CALL_FAILED(Role.CALL, Subject.PORT, "call", Payload.NONE),
    START(Role.CALL, Subject.HANDLER, "", Payload.NONE),
    PERIOD(Role.CALL, Subject.HANDLER, "", Payload.NONE),
    REPEAT(Role.CALL, Subject.HANDLER, "", Payload.NONE),
    TIMER(Role.CALL, Subject.HANDLER, "", Payload.NONE),
    SIGNAL(Role.CALL, Subject.HANDLER, "", Payload.NONE),
    PEER(Role.CALL, Subject.HANDLER, "present", Payload.TEXT),

    CLOCK(Role.ANSWER, Subject.NONE, "nanos", Payload.NONE),
    READ(Role.ANSWER, Subject.PORT, "version", Payload.MESSAGE),
    AGE(Role.ANSWER, Subject.PORT, "nanos", Payload.NONE),
    ROOM(Role.ANSWER, Subject.PORT, "room", Payload.NONE),
    LAST_CALL(Role.ANSWER, Subject.PORT, "call", Payload.NONE),
    TRY_LOCK(Role.ANSWER, Subject.RESOURCE, "taken", Payload.NONE),
    OWNER_DIED(Role.ANSWER, Subject.RESOURCE, "died", Payload.NONE),
    /** The value is {@link #ATTEMPT} for each run of the body, and then the tries, {@link #THREW_IN} or {@link #GAVE_UP}. */
    TRANSACTION(Role.ANSWER, Subject.RESOURCE, "tries", Payload.TEXT),
    GET(Role.ANSWER, Subject.RESOURCE, "value", Payload.NONE),

    SEND(Role.DEED, Subject.PORT, "priority", Payload.MESSAGE),
    ANSWER(Role.DEED, Subject.PORT, "", Payload.REPLY),
    /** A claim that threw, as there was no room. */
    FULL(Role.DEED, Subject.PORT, "priority", Payload.NONE),
    INFO(Role.DEED, Subject.NONE, "", Payload.TEXT),
    WARN(Role.DEED, Subject.NONE, "", Payload.TEXT),
    END_RUN(Role.DEED, Subject.NONE, "", Payload.NONE),
    FAIL_RUN(Role.DEED, Subject.NONE, "", Payload.TEXT),
    PAUSE(Role.DEED, Subject.HANDLER, "", Payload.NONE),
    RESUME(Role.DEED, Subject.HANDLER, "", Payload.NONE),
    SET_TIMER(Role.DEED, Subject.HANDLER, "nanos", Payload.NONE),
    CANCEL_TIMER(Role.DEED, Subject.HANDLER, "", Payload.NONE),
    LOCK(Role.DEED, Subject.RESOURCE, "", Payload.NONE),
    UNLOCK(Role.DEED, Subject.RESOURCE, "", Payload.NONE),
    SET(Role.DEED, Subject.RESOURCE, "value", Payload.NONE),

    RETURNED(Role.END, Subject.NONE, "", Payload.NONE),
    THREW(Role.END, Subject.NONE, "", Payload.TEXT),

    COMMIT(Role.MARK, Subject.NONE, "number", Payload.NONE),
    /** All that an exact actor needs for a replay to start here. */
    CHECKPOINT(Role.MARK, Subject.NONE, "", Payload.RETAINED),
    /** Entries of this actor are missing here. */
    GAP(Role.MARK, Subject.NONE, "", Payload.TEXT),
    /** The last entry of a part that has a successor. It belongs to no actor. */
    ROLL(Role.MARK, Subject.NONE, "", Payload.NONE),
    /** Likewise, the last entry of a recording that was ended in good order. */
    END(Role.MARK, Subject.NONE, "", Payload.NONE);

    public enum Role {
        CALL,
        ANSWER,
        DEED,
        END,
        MARK
    }

    /** Ports count as the {@link Manifest} lists them; handlers, and locks and memories, as the actor declares them. */
    public enum Subject {
        NONE,
        PORT,
        HANDLER,
        RESOURCE
    }

    /** Text is in UTF-16. */
    public enum Payload {
        NONE,
        MESSAGE,
        REPLY,
        RETAINED,
        TEXT
    }

    public static final long ATTEMPT = 0;
    public static final long THREW_IN = -1;
    public static final long GAVE_UP = -2;

    private static final Kind[] ALL = values();

    public final Role role;
    public final Subject subject;
    public final Payload payload;

    /** What the value is called; empty if there is none. */
    final String valueName;

    Kind(Role role, Subject subject, String valueName, Payload payload) {
        this.role = role;
        this.subject = subject;
        this.valueName = valueName;
        this.payload = payload;
    }

    static boolean isCode(int code) {
        return code > 0 && code <= ALL.length;
    }

    static Kind of(int code) {
        return ALL[code - 1];
    }

    /** Never 0. */
    byte code() {
        return (byte) (ordinal() + 1);
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
