#!/usr/bin/env bash
# The options of the barrier kernels, and how they divide their work.
# shellcheck source=tests/lib.sh
source tests/lib.sh

# counts SECTIONS BARRIERS PAIR/PROGRAM OPTION...
counts() {
    verifies "${@:3}" && equal "$(cell commits) $(cell barriers)" "$1 $2"
}
check "recurrence: the last thread takes the remainder" \
    counts $((42 * (2 + 2 + 2 + 3))) 42 sim/tm/recurrence -N43 -C5 --threads 4
check "recurrence: more threads than elements" verifies sim/sb/recurrence -N3 --threads 256

check "cholesky-ll2: a thread takes at least 16 outputs" \
    counts $((13 + 6 + 3 + 2 + 1 + 1)) 6 sim/tm/cholesky-ll2 -N100 -C5 --threads 16
check "cholesky-ll2 notices races" is_wrong residual sim/none/cholesky-ll2 --size tiny --threads 64

check "dgca: a chunk for each node, and a barrier for each iteration" \
    counts $((100 * 7)) 7 sim/tm/dgca -N100 -A4 -T7 --threads 3
check "dgca: nearly every node has -A neighbours" holds "$(fact edges) >= 196 && $(fact edges) <= 200"
check "dgca: more neighbours than nodes" verifies sim/sb/dgca -N6 -A255 -T50 --threads 256
check "dgca: five colours cannot colour that complete graph" holds "$(fact edges) == 15 && $(fact clashing_edges) >= 1"
check "dgca: more colours than a row of 64" verifies sim/cs/dgca -N90 -A70 -K0 -T60 -C7 --threads 4
check "dgca: one more than -A settles" equal "$(fact clashing_edges)" 0
verifies sim/tm/dgca -N100 -A2 -T40 --threads 4
settled=$(cell invalidations)
verifies sim/tm/dgca -N100 -A2 -T40 --threads 4 -store always
check "dgca: with -store always, settled colours still move between caches" holds "$(cell invalidations) > 4 * $settled"
check "dgca notices a clash that the barriers rule out" is_wrong "a clash in iteration" sim/none/dgca --size tiny --threads 16


check "stencil: a chunk for each inner point, and a barrier for each step" \
    counts $((3 * 4 * 5 * 3)) 3 sim/tm/stencil -X5 -Y6 -Z7 -T3 --threads 5
check "stencil: a chunk ends with its column" \
    counts $((3 * 4 * 2 * 3)) 3 sim/tm/stencil -X5 -Y6 -Z7 -T3 -C4 --threads 5
check "stencil: one inner point" verifies sim/sb/stencil -X3 -Y3 -Z3 -T4 --threads 256
check "stencil: too large a grid" refuses "the most is" sim/seq/stencil -X100K -Y100K -Z100K

for sync in lock lockfree mad tm; do
    check "histogram under $sync: a section for each chunk, and two barriers for each iteration" \
        counts $((600 * 2 / 5)) 4 sim/$sync/histogram -X20 -Y30 -T2 -C5 --threads 4
    check "histogram under $sync: one bin" \
        verifies sim/$sync/histogram -X20 -Y30 -T2 -D0 --threads 7
    check "histogram under $sync: it stops at 255" equal "$(cell outcome)" "increments=255 full_bins=1"
done
check "histogram: more threads than pixels or bins" \
    verifies sim/sb/histogram -X3 -Y3 -B5 -D2 -T3 --threads 256
check "histogram: too wide a deviation" refuses "at most -B" sim/seq/histogram -B10 -D11
