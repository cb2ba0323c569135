/* The ways to a device: a struct ringlet_device, or its mapped registers. See NativeDevice.java. */
#define _GNU_SOURCE
#include "dev_ringlet_affinity_internal_NativeDevice.h"
#include "ringlet_device.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <sys/mman.h>
#include <unistd.h>

#define NATIVE(type, name, ...)                                                         \
    JNIEXPORT type JNICALL Java_dev_ringlet_affinity_internal_NativeDevice_##name(      \
        __attribute__((unused)) JNIEnv *env, __attribute__((unused)) jclass cls, __VA_ARGS__)
#define DEVICE ((const struct ringlet_device *) (intptr_t) device)
#define POINTER(address) ((void *) (intptr_t) (address))

extern const struct ringlet_device ringlet_c11;

static const char *fault_of(const struct ringlet_device *d) {
    if (d->abi != RINGLET_DEVICE_ABI) return "its abi is not 1";
    if (d->cores == 0) return "it declares no cores";
    if (d->locks > 1 << 16 || d->words > 1 << 20) return "it declares more than 65,536 locks or 1,048,576 words";
    if (d->shared_bytes > 1 << 30) return "it declares more than 1 GiB of shared_bytes";
    if (d->locks && !(d->acquire && d->release)) return "it declares locks but lacks acquire or release";
    if ((d->lock_traits & RINGLET_TRY) && !d->try_acquire) return "it declares RINGLET_TRY but lacks try_acquire";
    if (d->words && !(d->read && d->write && d->commit)) return "it declares words but lacks read, write or commit";
    if (d->words && (d->footprint == 0 || d->footprint > d->words)) return "its footprint is not from 1 to its words";
    if (!d->load != !d->store || !d->load != !d->compare_exchange) return "it has some atomic operations but not all";
    return NULL;
}

static jlong refuse(JNIEnv *env, const char *fault) {
    (*env)->ThrowNew(env, (*env)->FindClass(env, "java/io/IOException"), fault);
    return 0;
}

NATIVE(jlong, find, jbyteArray path) {
    if (path == NULL) return (intptr_t) &ringlet_c11;
    jbyte *name = (*env)->GetByteArrayElements(env, path, NULL);
    if (name == NULL) return 0;
    void *library = dlopen((const char *) name, RTLD_NOW | RTLD_LOCAL);
    (*env)->ReleaseByteArrayElements(env, path, name, JNI_ABORT);
    if (library == NULL) return refuse(env, dlerror());
    const struct ringlet_device *device = dlsym(library, "ringlet_device");
    const char *fault = device == NULL ? "it does not define ringlet_device" : fault_of(device);
    if (fault == NULL) return (intptr_t) device;
    dlclose(library);
    return refuse(env, fault);
}

NATIVE(void, describe, jlong device, jlongArray facts) {
    const struct ringlet_device *d = DEVICE;
    const jlong values[] = {
        d->cores, d->locks, d->lock_traits, (jlong) d->lock_worst_cycles,
        d->words, d->footprint, (jlong) d->transaction_worst_cycles, d->shared_bytes, d->load != NULL,
    };
    (*env)->SetLongArrayRegion(env, facts, 0, sizeof values / sizeof *values, values);
}

NATIVE(jint, open, jlong device, jlong shared, jboolean first) {
    return DEVICE->open ? DEVICE->open(POINTER(shared), first) : 0;
}

NATIVE(void, close, jlong device, jlong shared) {
    if (DEVICE->close) DEVICE->close(POINTER(shared));
}

NATIVE(jint, reset, jlong device, jlong shared, jint core) {
    return DEVICE->reset ? DEVICE->reset(POINTER(shared), core) : 0;
}

NATIVE(jint, acquire, jlong device, jlong shared, jint core, jint lock) {
    return DEVICE->acquire(POINTER(shared), core, lock);
}

NATIVE(jint, tryAcquire, jlong device, jlong shared, jint core, jint lock) {
    return DEVICE->try_acquire(POINTER(shared), core, lock);
}

NATIVE(jint, release, jlong device, jlong shared, jint core, jint lock) {
    return DEVICE->release(POINTER(shared), core, lock);
}

NATIVE(jlong, read, jlong device, jlong shared, jint core, jint word) {
    uint32_t value = 0;
    int result = DEVICE->read(POINTER(shared), core, word, &value);
    return result < 0 ? (jlong) result : (jlong) value;
}

NATIVE(jint, write, jlong device, jlong shared, jint core, jint word, jint value) {
    return DEVICE->write(POINTER(shared), core, word, (uint32_t) value);
}

NATIVE(jint, commit, jlong device, jlong shared, jint core) {
    return DEVICE->commit(POINTER(shared), core);
}

NATIVE(jlong, load, jlong device, jlong word, jint size) {
    return (jlong) DEVICE->load(POINTER(word), size);
}

NATIVE(void, store, jlong device, jlong word, jint size, jlong value) {
    DEVICE->store(POINTER(word), size, (uint64_t) value);
}

NATIVE(jlong, compareAndExchange, jlong device, jlong word, jint size, jlong expected, jlong value) {
    return (jlong) DEVICE->compare_exchange(POINTER(word), size, (uint64_t) expected, (uint64_t) value);
}

NATIVE(void, fence, jlong device) {
    if (DEVICE->fence) {
        DEVICE->fence();
    } else {
        ringlet_c11.fence();
    }
}

/* O_SYNC asks for an uncached mapping. No user-space address is negative, so none is mistaken for an errno. */
NATIVE(jlong, map, jbyteArray path, jint length) {
    jbyte *name = (*env)->GetByteArrayElements(env, path, NULL);
    if (name == NULL) {
        return -ENOMEM;
    }
    int file = open((const char *) name, O_RDWR | O_SYNC | O_CLOEXEC);
    int error = errno;
    (*env)->ReleaseByteArrayElements(env, path, name, JNI_ABORT);
    if (file < 0) {
        return -error;
    }
    void *memory = mmap(NULL, (size_t) length, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    jlong result = memory == MAP_FAILED ? -errno : (jlong) (uintptr_t) memory;
    close(file);
    return result;
}
