#!/usr/bin/env bash
# --sensitivity: which reruns it plans, and that it finds a cliff. tests/long/ has more.
# shellcheck source=tests/sensitivity.sh
source tests/sensitivity.sh

# The retry of a multi-address atomic fits in the time for which the directory holds a line, or not.
# Here that is 70 instructions, or 35 at half the rate, which leaves room for another compiler.
echo "llc_latency = 55" >"$scratch/slower.conf"
sweep real --workloads mwobject --sync mad --backend sim --threads 16 --machine "$scratch/slower.conf" \
    --sensitivity=instructions_per_cycle
check "mwobject's cliff is found, and its key named" \
    printed '^  mwobject, 16 threads: mad at instructions_per_cycle=1 \(the time rises'
verifies sim/mad/mwobject --size tiny --threads 16 --machine "$scratch/slower.conf" --set instructions_per_cycle=1
check "a rerun is the run with that value" \
    equal "$(pick sensitivity/runs.csv cycles sync=mad change=instructions_per_cycle=1)" "$(cell cycles)"

for each in lock:icelake mad:icelake-ooo; do
    small=("sim/${each%:*}/mwobject" -o200 --threads 4 --machine "${each#*:}")
    mapfile -t unused < <("$build/${small[0]}" "${small[@]:1}" --describe | awk -F '\t' '$1 == "key" && $4 == "no" {
        print "--set=" $2 "=" ($3 == "choice" ? ($6 == $7 ? $8 : $7) : !$6 ? 1 : 2 * $6 <= $8 ? 2 * $6 : int($6 / 2)) }')
    verifies "${small[@]}"
    cycles=$(cell cycles)
    verifies "${small[@]}" "${unused[@]}"
    check "the keys that are said to have no effect have none: $each" \
        equal "$((${#unused[@]} > 1)) $(cell cycles)" "1 $cycles"
done

use_planted_machine
sweep dry --workloads one --sync lock --threads 2 --sensitivity --dry-run
check "each assumed value is halved and doubled within its limits, and each choice is tried" equal "$(changes lock)" \
    "rate=2 rate=8 wait=8 wait=30 one=2 top=6 top=16 ways=16 queue=random --lock-wait never --lock-aborts counted"
check "a key with no effect costs no run" equal "$(changes seq)" "rate=2 rate=8 one=2 top=6 top=16 ways=16"
check "a dry run counts the reruns, and native runs have none" \
    ended 0 "24 runs, of which 16 are for --sensitivity" "leaves the native runs out"

sweep planted --workloads one --backend sim --threads 2 --sensitivity=Wait,rate
check "the sweep's own files have no rerun" equal "$status $(pick runs.csv run)" "0 0 1 2"
check "a speedup's range, and what moves it most" \
    equal "$(ratio one lock-sense speedup low high high_at key)" "2 10 rate=8 rate"
check "the range of a time over the baseline's" equal "$(ratio one lock-sense time_vs_baseline low high)" "0.109091 1.25"
check "the planted cliff is named, and no step in proportion" \
    equal "$(pick sensitivity.csv cliffs ratio=speedup)" "- rate=8 (the time falls 10.0 times)"
check "a swap is named once" equal "$(grep ' and .* at ' "$scratch/out")" "  one, 2 threads: lock and lock-sense at rate=8"
