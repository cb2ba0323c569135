/*
 * An atomics provider in C. Define ringlet_device in a shared library, and choose it as jni@PATH:
 *
 *     gcc -shared -fPIC -o libboard.so board.c
 *     ringlet conform jni@libboard.so
 *
 * A core is a number below `cores` that one thread has to itself, among all processes. Calls for different cores come
 * at the same time. Ringlet checks every argument, refuses a release by anyone but the holder, puts barriers round
 * critical sections, notices deaths, tells the next owner and retries transactions.
 *
 * A function that returns int gives a negated errno if the device has failed. Leave NULL what you do not declare.
 */
#ifndef RINGLET_DEVICE_H
#define RINGLET_DEVICE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RINGLET_DEVICE_ABI 1

#define RINGLET_FAIR 1u      /* While a core waits, the lock is granted fewer than `cores` times. */
#define RINGLET_REENTRANT 2u /* The holder may acquire again. */
#define RINGLET_TRY 4u       /* There is a try_acquire. */
#define RINGLET_IN_TURN 8u   /* While a core waits, no other is granted the lock twice. */

struct ringlet_device {
    uint32_t abi; /* RINGLET_DEVICE_ABI */
    uint32_t cores;

    uint32_t locks;
    uint32_t lock_traits;
    uint64_t lock_worst_cycles; /* An acquire and its release, without others' critical sections; 0 if unbounded. */

    uint32_t words;                    /* Of transactional memory. */
    uint32_t footprint;                /* How many of them one transaction may touch. */
    uint64_t transaction_worst_cycles; /* One try of that size; 0 if unbounded. */

    /* Memory that all processes share, aligned to 128 and at first zero. Each call gets it as `shared`. */
    uint32_t shared_bytes;

    /* Optional. One process at a time is in open, and `first` is set until an open has succeeded. */
    int (*open)(void *shared, int first);
    /* Optional, once for each open. The library stays loaded, and `shared` mapped. */
    void (*close)(void *shared);

    /*
     * Undoes what a dead user of the core left, at whatever point it died: releases its locks, withdraws its request,
     * discards its transaction. It is also called when there is nothing to undo, from any process. Optional only if
     * the kernel does all that.
     */
    int (*reset)(void *shared, int core);

    int (*acquire)(void *shared, int core, int lock);
    int (*try_acquire)(void *shared, int core, int lock); /* 1 if it took the lock, 0 if not. */
    int (*release)(void *shared, int core, int lock);

    /* A transaction reads words, each once; then writes some; then commits. It is never empty or too large. */
    int (*read)(void *shared, int core, int word, uint32_t *value);
    int (*write)(void *shared, int core, int word, uint32_t value);
    int (*commit)(void *shared, int core); /* 1 if it committed, 0 if it conflicted. */

    /*
     * Atomic words: all three or none, in which case Ringlet builds them on a lock. They are sequentially consistent,
     * on aligned words of 1, 2, 4 or 8 bytes in any shared memory. Only the low `size` bytes of a value count.
     */
    uint64_t (*load)(void *word, int size);
    void (*store)(void *word, int size, uint64_t value);
    uint64_t (*compare_exchange)(void *word, int size, uint64_t expected, uint64_t value); /* The word as it was. */

    /* Optional: a full barrier, if the processor's does not cover the device. */
    void (*fence)(void);
};

__attribute__((visibility("default"))) extern const struct ringlet_device ringlet_device;

#ifdef __cplusplus
}
#endif

#endif
