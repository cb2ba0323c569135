/*
 * Naps and Dormitory: two senders and an actor that naps whenever it can. The second sender may stop for good in the
 * middle of a knock. The actor waits for all messages of the first, so one that goes unnoticed leaves a stuck state.
 */
#include "kill.pml"

#define MESSAGES 2
#define AWAKE 0
#define NAPPING 1
#define KNOCKED 2

byte tail[2], head[2];
byte mark;
bool knocked;

#define HAS_INPUT (head[0] < tail[0] || head[1] < tail[1])

inline knock() {
    if
#ifdef FIRST_KNOCK_ONLY
    :: mark == NAPPING ->
#else
    :: mark != AWAKE ->
#endif
        STORE(mark = KNOCKED);
        if
        :: _pid == 1 -> goto stopped
        :: true
        fi;
        STORE(knocked = true)
    :: else
    fi
}

active [2] proctype sender() {
successor:
#ifndef NO_KNOCK_ON_RESUME
    knock();
#endif
    do
    :: tail[_pid] == MESSAGES -> break
    :: else -> STORE(tail[_pid]++); knock()
    od;
stopped:
    skip
}

active proctype receiver() {
    bool napping;
    do
    :: head[0] == MESSAGES -> break
    :: head[0] < MESSAGES && knocked ->
        knocked = false;
        if
        :: mark == KNOCKED -> mark = AWAKE; napping = false
        :: else
        fi
    :: !napping && head[0] < tail[0] -> head[0]++
    :: !napping && head[1] < tail[1] -> head[1]++
    :: !napping && head[0] < MESSAGES && !HAS_INPUT ->
        mark = NAPPING;
        if
#ifndef NO_SECOND_LOOK
        :: HAS_INPUT -> mark = AWAKE
#endif
        :: else -> napping = true
        fi
    od
}
