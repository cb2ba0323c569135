# shellcheck shell=bash disable=SC2154
step "The harness, for its output alone: speed is judged on a quiet machine"
./ringlet bench ipc --quick --json | tee "$scratch/ipc"
./ringlet bench recovery --quick --json | tee "$scratch/recovery"
[ "$(grep -c '"metric":"rtt_p50_ns","value":[1-9]' "$scratch/ipc")" = 45 ]
[ "$(grep -c '"value":[1-9]' "$scratch/recovery")" = 2 ]
