#!/usr/bin/env bash
# --papi, --pin and --numa, as far as they work without PAPI and libnuma.
# shellcheck source=tests/lib.sh
source tests/lib.sh

tiny=(sim/tm/bitcoin --size tiny --threads 4)
check "a run without events" verifies "${tiny[@]}"
plain=$(tail -n 1 "$scratch/out")
check "and one with them" verifies "${tiny[@]}" --papi "PAPI_TOT_INS, papi_l1_dcm,PAPI_L2_TCM,PAPI_L3_TCM,PAPI_TOT_INS" \
    --papi PAPI_CA_INV,PAPI_SYC_INS,PAPI_TOT_CYC,sde:::syncsuite::aborts
for pair in PAPI_TOT_INS=instructions PAPI_L1_DCM=l1_misses PAPI_L2_TCM=l2_misses \
    PAPI_L3_TCM=llc_misses PAPI_CA_INV=invalidations PAPI_SYC_INS=atomic_instructions \
    sde:::syncsuite::aborts=aborts; do
    check "the model answers $pair" equal "$(cell "${pair%=*}")" "$(cell "${pair#*=}")"
done
check "cycles add up over the threads" equal "$(cell PAPI_TOT_CYC)" $((4 * $(cell cycles) - $(cell time_idle)))
check "each event adds one column, and changes no other" equal \
    "$(tail -n 1 "$scratch/out" | sed -E 's/(,[0-9]+){8}$//')" "$plain"
check "and there is no warning" test ! -s "$scratch/err"
check "a lone thread runs" verifies sim/seq/bitcoin --size tiny --papi PAPI_TOT_CYC
check "a lone thread's cycles are the run's" equal "$(cell PAPI_TOT_CYC)" "$(cell cycles)"

verifies sim/lock/bitcoin --size tiny --set l2_kib=0 --papi PAPI_BR_MSP,PAPI_L2_DCM,sde:::syncsuite::aborts
check "what the model lacks is empty" grep -q ',,,$' "$scratch/out"
check "and has its cause" ended 0 "PAPI_BR_MSP (the model has no" "PAPI_L2_DCM (this machine has no" \
    "aborts (this variant has no"
check "in one warning" equal "$(wc -l <"$scratch/err")" 1

for program in sim/lock/bitcoin native/lock/bitcoin; do
    for event in PAPI_TOT_CYCLES sde:::syncsuite::abort sde:::other::aborts NO_SUCH_EVENT; do
        check "$program refuses $event" refuses "'$event'" $program --papi "PAPI_TOT_CYC,$event"
    done
done
check "an empty list" refuses "--papi needs" sim/lock/bitcoin --papi ,
check "too many events" refuses "more than 32 events" sim/lock/bitcoin \
    --papi "$(echo PAPI_L{1,2,3}_{D,I,T}C{M,H,A,R})"

verifies native/lock/placed --papi PAPI_TOT_INS
check "a native event is counted, or a warning says why not" \
    test "$(cell PAPI_TOT_INS | grep -c '^[1-9]')$(grep -c 'no count of PAPI_TOT_INS' "$scratch/err")" -gt 0
check "instructions come from it" equal "$(cell instructions)" "$(cell PAPI_TOT_INS)"
verifies native/lock/placed --papi none
check "--papi none counts nothing" equal "$(cell cycles)$(cell instructions)$(<"$scratch/err")" ""

run_cases native/lock/cpu_orders
cpus_used() {
    cell outcome | sed 's/cpus=\([^ ]*\).*/\1/' | tr / '\n'
}
for pin in compact spread; do
    verifies native/lock/placed --threads 2 --pin $pin
    check "--pin $pin gives each thread a CPU" equal \
        "$(cell pin) $(cpus_used | sort -u | grep -c '^[0-9]')" "$pin $(($(nproc) > 1 ? 2 : 1))"
done
first=$(cpus_used | head -n 1) last=$(cpus_used | tail -n 1)
for threads in 1 2; do
    verifies native/lock/placed --threads $threads
    check "$threads free threads are set up on the first CPU" equal "$(cell outcome | cut -d ' ' -f 2)" "set-up=$first"
done
if command -v taskset >/dev/null; then
    run taskset -c "$last" "$build/native/lock/placed" --threads 2 --pin compact --format csv
    check "--pin keeps to the allowed CPUs" equal "$(cpus_used | xargs)" "$last $last"
    check "and warns that they are shared" ended 0 "2 threads share 1 allowed CPU"
    run taskset -c "$last" "$build/native/lock/placed" --threads 2 --format csv
    check "so do threads that are not pinned" ended 0 "2 threads share 1 allowed CPU"
    check "and the row has the CPUs" equal "$(cell cpus)" 1
    run taskset -c "$last" "$build/native/lock/placed" --papi none --format csv
    check "a CPU each is no cause for a warning" equal "$(cell cpus)$(<"$scratch/err")" 1
    run taskset -c "$last" "$build/sim/lock/bitcoin" --size tiny --threads 2 --format csv
    check "a simulated run knows nothing of them" equal "$status$(cell cpus)$(<"$scratch/err")" 0
fi
verifies native/lock/placed --threads 2
check "threads are free by default" equal "$(cell pin) $(cpus_used | grep -c any)" "none $(($(nproc) > 1 ? 2 : 0))"
check "a bad --pin" refuses "none, compact, spread" native/lock/placed --pin scatter
for node in far -1 1.5 99999999999; do
    check "--numa $node" refuses "--numa must be local, interleave or" native/lock/placed --numa $node
done
check "--pin under sim" refuses "--pin is for real hardware" sim/lock/bitcoin --pin spread
check "--numa under sim" refuses "--numa is for real hardware" sim/lock/bitcoin --numa local

while IFS='|' read -r flags message; do
    read -ra flags <<<"$flags"
    run make -s BUILD="$scratch/build" PAPI=0 NUMA=0 "${flags[@]}"
    check "make ${flags[*]}" ended 2 "$message"
done <<'END'
ROI=simics|choose from: gem5 zsim
HTM=tme|HTM=tme needs a compiler for aarch64
STATIC=yes|choose from: 0 1
MAD=absent.h|MAD: no such file
BACKEND=sim ROI=gem5|ROI is for BACKEND=native
SYNC=sb HTM=rtm|it needs HTM=power
ROI=gem5 PAPI=1|left out with ROI=gem5
END
run make -s BUILD="$scratch/build" SANITIZE=thread pairs
check "a build without libitm has no native tm" equal "$(grep -c 'native/lock$\|native/tm' "$scratch/out")" 1
run make -n BUILD="$scratch/build" ROI=parsec WORKLOADS=barrier
check "ROI alone selects the native programs" equal "$(grep -o '/[a-z]*/seq/barrier' "$scratch/out" | sort -u)" /native/seq/barrier
check "and a dry run writes nothing" test ! -e "$scratch/build"
