/*
 * Doorbell and Idler: a writer that sleeps for room and a reader that sleeps for input. No sleep times out here, so a
 * lost wake-up leaves a stuck state. The lane is reduced to its two positions.
 */
#include "kill.pml"

#define CAPACITY 2
#define MESSAGES 5
#define WRITER 0
#define READER 1
#define AWAKE 0
#define WANTS_INPUT 1
#define WANTS_INPUT_OR_ROOM 2

byte tail, head;
byte bell[2];
bool asleep[2]; /* The kernel's queue. */

inline ring(peer, wanted) {
    if
    :: bell[peer] >= wanted ->
#ifdef CLEAR_THEN_WAKE
        STORE(bell[peer] = AWAKE);
#endif
        STORE(bell[peer] = AWAKE; asleep[peer] = false)
    :: else
    fi
}

inline resume(peer, wanted) {
    armed = false;
#ifndef NO_RING_ON_RESUME
    ring(peer, wanted)
#endif
}

inline sleep(self, wanted) {
    asleep[self] = (bell[self] == wanted);
    !asleep[self];
    reset(self)
}

inline reset(self) {
    if
    :: armed -> STORE(bell[self] = AWAKE); armed = false
    :: else
    fi
}

/* Takes two turns, so that a look for work lies between arming the bell and sleeping on it. */
inline idle(self, wanted) {
    if
    :: armed -> sleep(self, wanted)
    :: else ->
        STORE(bell[self] = wanted);
        armed = true;
#ifdef NO_SECOND_LOOK
        sleep(self, wanted)
#endif
    fi
}

active proctype writer() {
    bool armed;
successor:
    resume(READER, WANTS_INPUT);
    do
    :: tail == MESSAGES -> break
    :: tail < MESSAGES && tail < head + CAPACITY ->
        STORE(tail++);
        ring(READER, WANTS_INPUT);
        reset(WRITER)
    :: else -> idle(WRITER, WANTS_INPUT_OR_ROOM)
    od
}

active proctype reader() {
    bool armed;
successor:
    resume(WRITER, WANTS_INPUT_OR_ROOM);
    do
    :: head == MESSAGES -> break
    :: head < tail ->
        STORE(head++);
        ring(WRITER, WANTS_INPUT_OR_ROOM);
        reset(READER)
    :: else -> idle(READER, WANTS_INPUT)
    od
}
