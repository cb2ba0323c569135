# shellcheck shell=bash disable=SC2154
if [ -d ../shared/gcode ]; then
    step "Real slicers' files, undisturbed and under 200 kills"
    maven --projects apps/printer --also-make verify -Dtest=SlicedFilesTest -Dsurefire.failIfNoSpecifiedTests=false \
        -Dringlet.shared="$(readlink -f ../shared)"
fi
