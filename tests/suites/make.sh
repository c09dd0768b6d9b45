#!/usr/bin/env bash
# The make flags.
# shellcheck source=tests/lib.sh
source tests/lib.sh

run make -s SYNC=clear BACKEND=native BUILD="$scratch/build"
check "a pair that does not exist names those that do" ended 2 "SYNC=clear is not available" "sim/clear"
run make -s SYNC=htm BUILD="$scratch/build"
check "an unknown variant" ended 2 "no such SYNC: 'htm'" "lockfree"
run make -s SYNC=tm WORKLOADS=kmean BUILD="$scratch/build"
check "an unknown workload" ended 2 "no such workload: 'kmean'" "kmeans"
check "none of them builds anything" test ! -e "$scratch/build"

mkdir "$scratch/my"
run make -s clean BUILD="$scratch/my $scratch/build"
check "a build folder with a blank" ended 2 "no blanks"
check "costs no other folder" test -d "$scratch/my"
