/*
 * SlotLane, LaneWriter and LaneReader. The includer defines CAPACITY and WORDS, and declares the locals that the
 * inlines use. Left out: the marks that only tools and blame read, and the writer's cached copy of the head.
 */
#include "kill.pml"

#define SLOT(position) ((position) % CAPACITY)
#define LAP(position) ((position) / CAPACITY + 1)
#define WORD(position, w) (SLOT(position) * WORDS + (w))
#define MAX(a, b) ((a) > (b) -> (a) : (b))
#define HAS_MESSAGE(lane) (lane.stamp[SLOT(reading)] != LAP(reading) - 1)
#ifdef NO_ROOM_CHECK
#define HAS_ROOM(lane) true
#else
#define HAS_ROOM(lane) (writing < lane.head + CAPACITY)
#endif

typedef Lane {
    byte stamp[CAPACITY];
    byte word[CAPACITY * WORDS];
    byte head;
    byte begun;
    byte seen
}

bool stamp_is_sane = true;

/* The writer: `writing` is its position. */

inline append(lane, staged) {
    STORE(lane.stamp[SLOT(writing)] = LAP(writing) - staged);
    writing++
}

inline reveal(lane, from, to) {
    next = to;
    do
    :: next > from -> STORE(next--; lane.stamp[SLOT(next)] = LAP(next))
    :: else -> next = 0; break
    od
}

inline resume_writer(lane, committed) {
    atomic { next = lane.head; writing = next };
#ifndef NO_SCAN
    do
    :: writing - next < CAPACITY && lane.stamp[SLOT(writing)] == LAP(writing) -> writing++
    :: else -> break
    od;
#endif
#ifndef NO_ROLL_FORWARD
    reveal(lane, writing, committed);
#endif
    writing = MAX(writing, committed)
}

/* The reader: `reading` is its position. */

inline take(lane) {
    REQUIRE(stamp_is_sane, lane.stamp[SLOT(reading)] == LAP(reading));
#ifndef NO_BEGUN_MARK
    STORE(lane.begun = reading + 1)
#endif
}

inline release(lane) {
    STORE(lane.head = reading)
}

/* Only the reader stores these words, so its loads of them can be one step. */
inline resume_reader(lane, staged, committed) {
    atomic {
        seen = (staged -> 0 : MAX(lane.seen, lane.begun));
        reading = MAX(lane.head, MAX(committed, seen - 1))
    };
#ifdef BEGUN_CLEARED_FIRST
    STORE(lane.begun = 0);
#endif
    STORE(lane.seen = seen);
    STORE(lane.begun = 0);
    release(lane)
}
