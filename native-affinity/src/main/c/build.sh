#!/bin/sh
# Compiles the native library for this machine, and for each other that has its cross compiler installed.
# Usage: build.sh JDK_HOME JNI_HEADER_FOLDER OUTPUT_FOLDER OS_ARCH
set -eu
jdk=$1 headers=$2 output=$3 host=$4

# compile COMPILER OS_ARCH. The JDK's headers are the same on every 64-bit Linux.
compile() {
    mkdir -p "$output/linux-$2"
    # -Wmissing-prototypes rejects a function that no Java class declares.
    "$1" -O2 -Wall -Wextra -Werror -Wmissing-prototypes -std=c11 -shared -fPIC -s \
        -I"$jdk/include" -I"$jdk/include/linux" -I"$headers" \
        -o "$output/linux-$2/libringlet.so" "$(dirname "$0")"/*.c -pthread -ldl
}

# A cross compiler may be there without its C library, as it is for building kernels.
cross_compile() {
    if [ "$2" != "$host" ] && echo '#include <pthread.h>' | "$1" -E - >/dev/null 2>&1; then
        compile "$@"
    fi
}

if command -v gcc >/dev/null; then
    compile gcc "$host"
else
    echo "gcc not found: building Ringlet without pinning, real-time priority, memory locking or futexes." >&2
fi
cross_compile aarch64-linux-gnu-gcc aarch64
cross_compile x86_64-linux-gnu-gcc amd64
