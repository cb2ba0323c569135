// The natives of VerilatedHardlock.java, for hardlock.v with 32 cores and 32 locks.
#include <jni.h>

#include "Vhardlock.h"

#define NATIVE(type, name, ...) \
    extern "C" JNIEXPORT type JNICALL Java_dev_ringlet_atomics_mmio_VerilatedHardlock_##name(__VA_ARGS__)

namespace {
constexpr int CORES = 32;
constexpr int SEL_BITS = 5;

void cycle(Vhardlock &circuit) {
    circuit.clock = 0;
    circuit.eval();
    circuit.clock = 1;
    circuit.eval();
}
} // namespace

NATIVE(jlong, create, JNIEnv *, jclass) {
    auto *context = new VerilatedContext;
    context->threads(1);
    context->randReset(2); // So that a register which the reset misses shows.
    auto *circuit = new Vhardlock(context);
    circuit->reset = 1;
    cycle(*circuit);
    circuit->reset = 0;
    return reinterpret_cast<jlong>(circuit);
}

NATIVE(jint, cycle, JNIEnv *env, jclass, jlong handle, jint en, jintArray words) {
    auto &circuit = *reinterpret_cast<Vhardlock *>(handle);
    jint word[CORES];
    env->GetIntArrayRegion(words, 0, CORES, word);
    circuit.en = en;
    for (int core = 0; core < CORES; core++) {
        VL_ASSIGNBIT_II(core, circuit.op, word[core] & 1);
        VL_ASSIGNSEL_WI(CORES * SEL_BITS, SEL_BITS, core * SEL_BITS, circuit.sel, (word[core] >> 1) % (1 << SEL_BITS));
    }
    cycle(circuit);
    return circuit.blocked;
}
