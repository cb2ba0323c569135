/*
 * An example provider: a spinlock unit and a small transactional memory, both imitated in shared memory. A real one
 * would map its registers in open(). It has no atomic words, so Ringlet builds those on its last lock.
 */
#include "ringlet_device.h"

#include <sched.h>
#include <stdatomic.h>

enum { CORES = 8, LOCKS = 32, WORDS = 256, FOOTPRINT = 16, FREE = 0 };

/* Keeps commits apart. It is not one of the locks that we declare. */
enum { COMMIT_LOCK = LOCKS };

struct accesses {
    int count;
    struct access {
        int word;
        uint32_t value;
    } at[FOOTPRINT];
};

struct board {
    atomic_int holders[LOCKS + 1]; /* A core + 1, or FREE. */
    _Atomic uint32_t words[WORDS];
    struct transaction {
        struct accesses reads, writes;
        atomic_bool decided; /* Its writes must all be made, even if its core dies. */
    } open[CORES];
};

static int try_acquire(void *shared, int core, int lock) {
    struct board *board = shared;
    int expected = FREE;
    return atomic_compare_exchange_strong(&board->holders[lock], &expected, core + 1);
}

static int acquire(void *shared, int core, int lock) {
    while (!try_acquire(shared, core, lock)) sched_yield();
    return 0;
}

/* Does nothing unless the core holds the lock. */
static int release(void *shared, int core, int lock) {
    struct board *board = shared;
    int expected = core + 1;
    atomic_compare_exchange_strong(&board->holders[lock], &expected, FREE);
    return 0;
}

static int read_word(void *shared, int core, int word, uint32_t *value) {
    struct board *board = shared;
    struct accesses *reads = &board->open[core].reads;
    *value = board->words[word];
    reads->at[reads->count++] = (struct access) {word, *value};
    return 0;
}

static int write_word(void *shared, int core, int word, uint32_t value) {
    struct board *board = shared;
    struct accesses *writes = &board->open[core].writes;
    writes->at[writes->count++] = (struct access) {word, value};
    return 0;
}

/* Carries out the core's transaction if it is decided, and forgets it. */
static void finish(struct board *board, int core) {
    struct transaction *transaction = &board->open[core];
    for (int i = 0; transaction->decided && i < transaction->writes.count; i++) {
        board->words[transaction->writes.at[i].word] = transaction->writes.at[i].value;
    }
    transaction->decided = 0;
    transaction->reads.count = transaction->writes.count = 0;
    release(board, core, COMMIT_LOCK);
}

static int commit(void *shared, int core) {
    struct board *board = shared;
    struct transaction *transaction = &board->open[core];
    acquire(board, core, COMMIT_LOCK);
    int valid = 1;
    for (int i = 0; i < transaction->reads.count; i++) {
        valid &= board->words[transaction->reads.at[i].word] == transaction->reads.at[i].value;
    }
    transaction->decided = valid;
    finish(board, core);
    return valid;
}

static int reset(void *shared, int core) {
    finish(shared, core);
    for (int lock = 0; lock < LOCKS; lock++) release(shared, core, lock);
    return 0;
}

const struct ringlet_device ringlet_device = {
    .abi = RINGLET_DEVICE_ABI,
    .cores = CORES,
    .locks = LOCKS,
    .lock_traits = RINGLET_TRY,
    .words = WORDS,
    .footprint = FOOTPRINT,
    .shared_bytes = sizeof(struct board),
    .reset = reset,
    .acquire = acquire,
    .try_acquire = try_acquire,
    .release = release,
    .read = read_word,
    .write = write_word,
    .commit = commit,
};
