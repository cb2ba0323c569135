# shellcheck shell=bash disable=SC2154
need spin spin

step "The Spin models"
shm-transport/src/spin/check

step "The jcstress tests"
perf/jcstress/run
