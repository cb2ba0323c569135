/* The provider that jni is without a path: C11 atomics, and mutexes that the kernel takes back from the dead. */
#define _POSIX_C_SOURCE 200809L
#include "ringlet_device.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>

#define LOCKS 256

struct lock {
    _Alignas(64) pthread_mutex_t mutex;
};

static pthread_mutex_t *mutex_of(void *shared, int lock) {
    return &((struct lock *) shared)[lock].mutex;
}

static int open_locks(void *shared, int first) {
    pthread_mutexattr_t kind;
    int error = pthread_mutexattr_init(&kind);
    if (error) return -error;
    error = pthread_mutexattr_setpshared(&kind, PTHREAD_PROCESS_SHARED);
    if (!error) error = pthread_mutexattr_setrobust(&kind, PTHREAD_MUTEX_ROBUST);
    if (!error) error = pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
    for (int lock = 0; first && !error && lock < LOCKS; lock++) {
        error = pthread_mutex_init(mutex_of(shared, lock), &kind);
    }
    pthread_mutexattr_destroy(&kind);
    return -error;
}

/* Ringlet tells the new owner of a death, by a mark of its own. */
static int forgive_death(pthread_mutex_t *mutex, int error) {
    return error == EOWNERDEAD ? pthread_mutex_consistent(mutex) : error;
}

static int acquire(void *shared, int core, int lock) {
    (void) core;
    pthread_mutex_t *mutex = mutex_of(shared, lock);
    return -forgive_death(mutex, pthread_mutex_lock(mutex));
}

static int try_acquire(void *shared, int core, int lock) {
    (void) core;
    pthread_mutex_t *mutex = mutex_of(shared, lock);
    int error = forgive_death(mutex, pthread_mutex_trylock(mutex));
    return error == 0 ? 1 : error == EBUSY ? 0 : -error;
}

static int release(void *shared, int core, int lock) {
    (void) core;
    return -pthread_mutex_unlock(mutex_of(shared, lock));
}

#define BY_SIZE(OPERATION)              \
    switch (size) {                     \
        case 1: { OPERATION(uint8_t) }  \
        case 2: { OPERATION(uint16_t) } \
        case 4: { OPERATION(uint32_t) } \
        default: { OPERATION(uint64_t) } \
    }

static uint64_t load(void *word, int size) {
#define LOAD(type) return atomic_load((_Atomic type *) word);
    BY_SIZE(LOAD)
}

static void store(void *word, int size, uint64_t value) {
#define STORE(type)                                    \
    atomic_store((_Atomic type *) word, (type) value); \
    return;
    BY_SIZE(STORE)
}

static uint64_t compare_exchange(void *word, int size, uint64_t expected, uint64_t value) {
#define EXCHANGE(type)                                                           \
    type found = (type) expected;                                                \
    atomic_compare_exchange_strong((_Atomic type *) word, &found, (type) value); \
    return found;
    BY_SIZE(EXCHANGE)
}

static void fence(void) {
    atomic_thread_fence(memory_order_seq_cst);
}

const struct ringlet_device ringlet_c11 = {
    .abi = RINGLET_DEVICE_ABI,
    .cores = 64,
    .locks = LOCKS,
    .lock_traits = RINGLET_REENTRANT | RINGLET_TRY,
    .shared_bytes = LOCKS * sizeof(struct lock),
    .open = open_locks,
    .acquire = acquire,
    .try_acquire = try_acquire,
    .release = release,
    .load = load,
    .store = store,
    .compare_exchange = compare_exchange,
    .fence = fence,
};
