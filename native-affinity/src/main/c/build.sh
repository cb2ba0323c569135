#!/bin/sh
# Compiles the native library. Usage: build.sh JDK_HOME JNI_HEADER_FOLDER OUTPUT_FOLDER
set -eu
jdk=$1 headers=$2 output=$3

if ! command -v gcc >/dev/null; then
    echo "gcc not found: building Ringlet without pinning, real-time priority, memory locking or futexes." >&2
    exit 0
fi

mkdir -p "$output"
# -Wmissing-prototypes rejects a function that no Java class declares.
gcc -O2 -Wall -Wextra -Werror -Wmissing-prototypes -std=c11 -shared -fPIC -s \
    -I"$jdk/include" -I"$jdk/include/linux" -I"$headers" \
    -o "$output/libringlet.so" "$(dirname "$0")"/*.c -pthread -ldl
