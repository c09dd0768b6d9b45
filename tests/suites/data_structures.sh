#!/usr/bin/env bash
# The data structures' options and checks.
# shellcheck source=tests/lib.sh
source tests/lib.sh

forms=(sim/lock sim/lockfree sim/mad)

# With one thread, every form must give the same answers.
forms_agree() {
    local pair first
    for pair in "${forms[@]}"; do
        verifies "$pair/$1" "${@:2}" || return 1
        : "${first:=$(cell commits) $(cell outcome)}"
        equal "$(cell commits) $(cell outcome)" "$first" || return 1
    done
}

for workload in arrayswap bst deque hashmap mwobject queue sorted-list stack; do
    check "$workload: the forms run the same operations" forms_agree $workload --size tiny -o500
    check "$workload takes the classic command line" \
        verifies sim/lock/$workload -n 3 -o 90 -s lock -a $workload --iter 1 -d
    check "$workload: -n gives the threads" equal "$(cell threads)" 3
    for pair in "${forms[@]}"; do
        check "$pair/$workload with more threads than work" \
            verifies "$pair/$workload" --size tiny --threads 256 -o40
    done
done

for pair in "${forms[@]}"; do
    for workload in stack queue deque; do
        check "$pair/$workload that is mostly empty" \
            verifies "$pair/$workload" --threads 8 -o2K -f0 -u40
    done
    for workload in bst hashmap sorted-list; do
        check "$pair/$workload with two keys" verifies "$pair/$workload" --threads 8 -o500 -k2 -f0
    done
    check "$pair/hashmap with long chains" verifies "$pair/hashmap" --threads 8 -o500 -b3 -l2
    check "$pair/arrayswap with two rows" verifies "$pair/arrayswap" --threads 8 -o500 -k2
done

verifies sim/seq/stack -f10 -o25 -u0
check "pops empty the prefill" equal "$(cell outcome)" "empty_pops=15 left=0"
verifies sim/seq/sorted-list -f300 -k1 -o5 -u0
check "the list keeps duplicates" equal "$(cell outcome)" entries=300
verifies sim/seq/bst -f300 -k1 -o5 -u0
check "the tree does not" equal "$(cell outcome)" entries=1

log_is_refused() {
    is_wrong "$1" native/lock/deque_logs "${@:2}"
}

check "a stack's log" verifies native/lock/deque_logs stack 32 10
check "a queue's log" verifies native/lock/deque_logs queue 01 23
check "two threads pop in either order" verifies native/lock/deque_logs queue 10 23 --threads 2
check "a stack that is a queue" log_is_refused "out of turn" stack 01 32
check "a queue that is a stack" log_is_refused "out of turn" queue 32 01
check "leftovers in the wrong order" log_is_refused "out of turn" queue 01 32
check "a false empty" log_is_refused "found nothing" queue 0x 123
check "a lost value" log_is_refused "was lost" queue 01 3
check "a repeated value" log_is_refused "twice" queue 00 123
check "an invented value" log_is_refused "never pushed" queue 04 123

verifies sim/lockfree/stack -o400
check "one thread's CAS never fails" equal "$(cell cas_failures)" 0
verifies sim/lockfree/stack -o400 --threads 8
check "a lock-free form's failed CAS steps are counted" holds "$(cell cas_failures) > 0"

verifies sim/mad/stack --threads 8 -u0 -f300 -o300
check "a multi-word pop reads two lines, and locks the same two" \
    holds "$(cell l2_misses) < 4.5 * ($(cell commits) + $(cell cas_failures))"
for setting in instructions_per_cycle=3 core=ooo; do
    verifies sim/mad/mwobject --threads 16 -o500 --set $setting
    check "a second MAD try comes before the line is taken away: $setting" holds "$(cell cas_failures) < 750"
done

for workload in stack bst sorted-list; do
    verifies sim/mad/$workload --size tiny -o200 -g
    kept=$(cell atomic_instructions)
    verifies sim/mad/$workload --size tiny -o200
    check "$workload: -g saves each operation its swap" holds "$(cell atomic_instructions) - $kept >= $(cell commits)"
done
verifies sim/tm/bst --threads 4 -o400 -k6 -u20
aborts=$(cell aborts)
verifies sim/tm/bst --threads 4 -o400 -k6 -u20 -w1
check "bst's insertions conflict more if they write all the way" holds "$(cell aborts) > 1.5 * $aborts"
