/*
 * A packet channel between two plain actors. Every message arrives whole and in order, none is lost, and only the
 * one in hand at a kill is repeated, marked as redelivered.
 */
#define CAPACITY 2
#define WORDS 2
#define MESSAGES 7
#include "lane.pml"

Lane lane;

/* The observer's notes. A successor may write other content than its predecessor did, so each message has a colour. */
#define CONTENT(position, colour) (2 * (position) + (colour) + 1)
byte sent[CAPACITY];
byte handled;
bool whole = true, none_lost = true, only_last_repeated = true, repeat_is_marked = true, never_rewritten = true;

active proctype writer() {
    byte writing, next, content;
successor:
    content = 0;
    resume_writer(lane, 0);
    do
    :: writing < MESSAGES ->
        HAS_ROOM(lane);
        REQUIRE(never_rewritten, lane.stamp[SLOT(writing)] != LAP(writing));
        atomic {
            if
            :: content = CONTENT(writing, 0)
            :: content = CONTENT(writing, 1)
            fi;
            sent[SLOT(writing)] = content
        };
#ifdef STAMP_BEFORE_PAYLOAD
        STORE(lane.stamp[SLOT(writing)] = LAP(writing));
#endif
        STORE(lane.word[WORD(writing, 0)] = content);
        STORE(lane.word[WORD(writing, 1)] = content);
        append(lane, false)
    :: else -> break
    od
}

inline handle() {
    atomic {
        REQUIRE(none_lost, reading <= handled);
        REQUIRE(only_last_repeated, reading + 1 >= handled);
        REQUIRE(repeat_is_marked, reading == handled || reading < seen);
        STORE(handled = reading + 1)
    };
    for (w : 0 .. WORDS - 1) {
        REQUIRE(whole, lane.word[WORD(reading, w)] == sent[SLOT(reading)] && (sent[SLOT(reading)] - 1) / 2 == reading)
    }
}

active proctype reader() {
    byte reading, seen, w;
successor:
    resume_reader(lane, false, 0);
    do
    :: reading < MESSAGES && HAS_MESSAGE(lane) ->
        take(lane);
#ifdef RELEASE_BEFORE_HANDLER
        STORE(lane.head = reading + 1);
#endif
        handle();
        reading++;
        if
        :: reading < MESSAGES && HAS_MESSAGE(lane) /* The batch may go on. */
        :: release(lane)
        fi
    :: reading == MESSAGES -> break
    od;
    REQUIRE(none_lost, handled == MESSAGES)
}
