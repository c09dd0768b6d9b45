#!/usr/bin/env bash
# The effects that the hardware proposals exist for. Simulated time is exact, so they can be tested.
# shellcheck source=tests/lib.sh
source tests/lib.sh

verifies sim/tm/barrier --threads 16
held=$(cell cycles)
check "barrier verifies under sb" verifies sim/sb/barrier --threads 16
check "its speculations commit" holds "$(cell scr) >= 99"
check "it runs 1.6 times as fast as under tm" holds "$held >= 1.6 * $(cell cycles)"
check "each thread but the last speculates at each barrier" \
    holds "$(cell speculations) <= 15 * $(cell barriers) && $(cell speculations) > 7 * $(cell barriers)"

sum_of() {
    local column total=0
    for column; do
        total=$((total + $(cell "$column") + 0))
    done
    echo "$total"
}

for sync in tm sb clear; do
    verifies "sim/$sync/bitcoin" --threads 16 --size tiny
    check "$sync: every payment is one section" equal "$(cell commits)" 4000
    check "$sync: commits by mode add up" \
        equal "$(sum_of commits_{speculative,ns_cl,s_cl,fallback,elided})" 4000
    check "$sync: commits by retry add up" \
        equal "$(sum_of commits_{first_try,first_retry,later_retry,fallback,elided})" 4000
    check "$sync: aborts by cause add up" \
        equal "$(sum_of aborts_{conflict,capacity,fallback,nack,fault,irrevocable,explicit})" "$(cell aborts)"
    committed=$((4000 - $(cell commits_fallback)))
    check "$sync: TCR is commits over starts" \
        holds "($(cell tcr) - 100 * $committed / ($committed + $(cell aborts))) ^ 2 < 1e-8"
done
check "under clear, contended payments lock their lines" holds "$(cell commits_ns_cl) > 100"
check "and each abort is the only one of its payment" equal "$(cell aborts)" "$(cell commits_ns_cl)"

verifies sim/tm/bitcoin --threads 16 --size tiny --retries 0
check "with no retries, each conflict ends under the lock" \
    equal "$(cell aborts_conflict)" "$(cell commits_fallback)"

verifies sim/tm/recurrence --threads 4 -N40 -C5
check "recurrence runs every chunk in every step, as the paper's Fig. 3 does" \
    equal "$(cell commits)" $((39 * 40 / 5))

verifies sim/tm/recurrence -N200 -C1
plain=$(cell instructions)
verifies sim/sb/recurrence -N200 -C1
check "outside a speculation, a section costs no more under sb than under tm" \
    holds "$(cell instructions) - $plain < $(cell commits) / 2"

verifies sim/sb/recurrence --threads 8 --size tiny --max-speculation 1
check "a speculation passes no more checkpoints than its level" \
    holds "$(cell commits_elided) <= $(cell speculations) - $(cell speculation_aborts)"

verifies sim/lock/barrier --threads 4 --size tiny
check "lock sleeps at barriers" holds "$(cell sleeps) >= 3 * $(cell barriers)"
verifies sim/lock/barrier --threads 4 --size tiny --barrier sense
check "--barrier sense does not" equal "$(cell sleeps)" 0

# The threads of cholesky wait at flags, and pass one speculative barrier.
waiting=(--threads 8 --size tiny)
verifies sim/lock/cholesky "${waiting[@]}" --barrier sense
check "flags follow the barrier" equal "$(cell flag_wait) $(cell sleeps)" "barrier 0"
verifies sim/lock/cholesky "${waiting[@]}" --barrier sense --flag-wait sleep
check "--flag-wait sleep overrides that" holds "$(cell sleeps) > 8"
verifies sim/specsync/cholesky "${waiting[@]}"
check "the SSU runs past flags" holds "$(cell speculations) > 8"
verifies sim/specsync/cholesky "${waiting[@]}" --flag-wait spin
check "but not with --flag-wait spin" holds "$(cell speculations) < 8 && $(cell sleeps) == 0"

verifies sim/specsync/barrier --threads 8 --size tiny -L1 --ssu off
check "the SSU's barrier has a lock: an arrival misses to test it, to set it, and on the flag" \
    holds "$(cell l1_misses) > 2.5 * 8 * $(cell barriers)"
verifies sim/specsync/mst --machine ccnuma-ooo --threads 8 -n64
cycles=$(cell cycles)
verifies sim/specsync/mst --machine ccnuma-ooo --threads 8 -n64 --set private_pages=spread
check "ccnuma-ooo deals out all pages of shared memory" equal "$(cell cycles)" "$cycles"

verifies sim/sb/barrier --threads 8 --size tiny --stall-threshold 100000
check "short stalls switch speculation off" holds "$(cell speculations) <= 8"
verifies sim/sb/barrier --threads 8 --size tiny --stall-threshold 100
check "long ones keep it on" holds "$(cell speculations) >= 3 * $(cell barriers)"

verifies sim/tm/bitcoin --threads 8 --size tiny
check "no back-off unless asked" equal "$(cell time_backoff)" 0
check "aborts and fallbacks take time" holds "$(cell time_squashed) > 0 && $(cell time_fallback) > 0"
verifies sim/tm/bitcoin --threads 8 --size tiny --backoff on
check "back-off takes time" holds "$(cell time_backoff) > 0"
verifies sim/tm/bitcoin --size tiny --set htm_lines=1 --capacity-serialization on
check "capacity serialization makes one attempt" equal "$(cell aborts) $(cell commits_fallback)" "4000 4000"
# Every attempt overflows, so each section ends under the fallback lock after 3 counted aborts.
overflowing=(sim/tm/bitcoin --threads 4 --size tiny --set htm_lines=1 --retries 2)
verifies "${overflowing[@]}"
check "by default attempts wait for the fallback lock, and its aborts are free" \
    equal "$(cell fallback_wait) $(cell fallback_aborts) $(cell aborts_capacity)" "always free 12000"
always=$(cell aborts_fallback)
verifies "${overflowing[@]}" --fallback-wait retry
retry=$(cell aborts_fallback)
verifies "${overflowing[@]}" --fallback-wait never
check "the fewer attempts wait, the more abort on it" holds "$always < $retry && $retry < $(cell aborts_fallback)"
verifies "${overflowing[@]}" --fallback-wait never --fallback-aborts counted
check "counted, those aborts use up retries" equal "$(cell aborts) $(cell fallback_aborts)" "12000 counted"
check "and are among them" holds "$(cell aborts_fallback) > 0"
verifies sim/seq/bitcoin --size tiny
check "serial time is all safe" holds "$(cell time_safe) >= $(cell cycles) - 1"
verifies sim/tm/barrier --threads 16
check "half the threads wait at each barrier" \
    holds "($(cell time_barrier) / ($(cell cycles) * 16) - 0.6) ^ 2 < 0.01"
check "cores that lock lines do not starve a power transaction" verifies sim/clear/sorted-list \
    --threads 32 --size tiny --policy powertm --set stall_limit=10000000
verifies sim/clear/bst --threads 16 --size tiny
with_table=$(cell commits_s_cl)
check "CLEAR runs without its table of reads" verifies sim/clear/bst --threads 16 --size tiny --set clear_read_entries=0
check "and its retries then disturb fewer readers" holds "$(cell commits_s_cl) < $with_table"

# Its discovery runs on through an escape action.
for _ in 1 2 3 4; do
    verifies sim/clear/labyrinth --threads 32 --retries 1 --policy powertm
    cksum <"$scratch/out" >>"$scratch/sums"
done
check "labyrinth under CLEAR gives one row wherever the host puts it" equal "$(sort -u "$scratch/sums" | wc -l)" 1

for workload in mst ocean barnes; do
    on_ccnuma=("sim/specsync/$workload" --machine ccnuma --threads 16)
    verifies "${on_ccnuma[@]}" --ssu off
    off=$(cell cycles)
    verifies "${on_ccnuma[@]}" --ssu control
    check "$workload: the control never speculates" equal "$(sum_of speculations commits_speculative aborts)" 0
    check "$workload: a unit that never speculates saves nothing" holds "($(cell cycles) / $off - 1) ^ 2 < 0.03 ^ 2"
done

sites=$scratch/sites.csv
# over_sites COLUMN: its sum over the rows of --sections.
over_sites() {
    cell "$1" "$sites" | awk '{ sum += $1 } END { print sum }'
}
verifies sim/tm/bitcoin --threads 8 --size tiny
plain=$(<"$scratch/out")
verifies sim/tm/bitcoin --threads 8 --size tiny --sections "$sites"
check "--sections changes no figure" equal "$(<"$scratch/out")" "$plain"
check "it counts every section, those that fell back too" \
    equal "$(over_sites commits) $(over_sites fell_back)" "$(cell commits) $(cell commits_fallback)"
verifies sim/tm/bitcoin --size tiny --sections "$sites"
instructions=$(cell mean_instructions "$sites")
check "a site's instructions are part of the run's" \
    holds "$instructions > 10 && $instructions * $(cell commits) < $(cell instructions)"
verifies sim/tm/bitcoin --size tiny --set htm_lines=1 --sections "$sites"
check "a section that falls back has about the same instructions" holds "($(cell mean_instructions "$sites") - $instructions) ^ 2 < 20 ^ 2"
verifies sim/tm/bitcoin --size tiny --sections "$sites"
lines=$(cell mean_lines "$sites")
for lock in $(choices sim/tm/bitcoin --fallback-lock); do
    verifies sim/tm/bitcoin --size tiny --set htm_lines=1 --fallback-lock "$lock" --sections "$sites"
    check "and the same lines, under $lock" \
        equal "$(cell mean_lines "$sites") $(($(over_sites fell_back) > 0))" "$lines 1"
done
verifies sim/sb/recurrence --threads 8 --size tiny --sections "$sites"
check "sections inside a barrier speculation count too" \
    equal "$(over_sites elided) $(over_sites commits)" \
    "$(cell commits_elided) $(($(sum_of commits speculations) - $(cell speculation_aborts)))"
