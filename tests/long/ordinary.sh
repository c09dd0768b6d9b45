#!/usr/bin/env bash
# Programs on pthreads in more variants and machines, with GCC's transactions, and on Concurrency Kit.
# shellcheck source=tests/ordinary.sh
source tests/ordinary.sh

check "they compile" compile_ordinary "calls cases kit waits"
for sync in sb clear lockfree; do
    link_ordinary "$sync" calls cases
    check "every call does its job under $sync" works "" calls
    check "threads share their stacks under $sync" works "" cases stacks
done
link_ordinary clear cases
check "CLEAR's indirection bits see past a thread's own stack" works "--machine icelake-ooo" cases count
check "and find that its lines cannot change" holds "$(row commits_ns_cl) > 0"
link_ordinary specsync waits
for kind in turns signal pairs all; do
    check "the waits of $kind work under specsync" works "" waits "$kind"
done
check "whose barriers speculate" holds "$(row speculations) > $(row speculation_aborts)"
check "and whose conditions may sleep" works "--flag-wait sleep" waits signal
link_ordinary lock waits calls
for barrier in sleep sense tree dissemination sleep-tree; do
    check "--barrier $barrier serves threads that change" works "--barrier $barrier" waits turns
done
check "a signal wakes one sleeper" works "" waits signal
for lock in ttas ticket; do
    check "a try works with --lock $lock" works "--lock $lock" calls
done
check "marks need no suite" cc -Wall -Werror -pthread -x c tests/ordinary/marks.c.in -o "$scratch/native"

cc -Dmain=unseen_main -x c -c tests/ordinary/table.c.in -o "$scratch/unseen.o"
ar rc "$scratch/unseen.a" "$scratch/unseen.o"
echo 'int unseen_main(int, char **); int main(int count, char **words) { return unseen_main(count, words); }' >"$scratch/one.c"
"$wrapper" "$scratch/one.c" "$scratch/unseen.a" -o "$scratch/one"
SYNCSUITE_REGION=main classic "" one 2
check "a library's own threads are reported" ended 0 "a library has started a thread"

link_ordinary tm calls cases
for options in "--detection lazy" "--policy requester-loses" "--machine power8" "--machine bgq-long" \
    "--retries 0" "--barrier sleep" "--seed 2"; do
    check "every call does its job with $options" works "$options" calls
    check "threads share their stacks with $options" works "$options" cases stacks
done
classic "" calls
cp "$scratch/out" "$scratch/simulated"
cc -x c tests/ordinary/calls.c.in -o "$scratch/native" -pthread -latomic
check "random numbers are the C library's" cmp "$scratch/simulated" <(HURRY=1 "$scratch/native")
link_ordinary lock cases kit
check "--lock applies to a pthread mutex" works "--lock mcs" cases stacks

declare -A cycles
for kind in fas ticket mcs stack fifo ring; do
    check "Concurrency Kit's $kind works" works "" kit "$kind"
    cycles[$kind]=$(row cycles)
    cp "$scratch/row" "$scratch/first"
    classic "" kit "$kind"
    check "and repeats exactly" cmp "$scratch/row" "$scratch/first"
done
check "MCS is ahead of test-and-set" holds "${cycles[mcs]} < ${cycles[fas]}"

check "they compile with -O0" compile_ordinary "calls cases" -O0
link_ordinary tm calls cases
check "every call does its job with -O0" works "" calls
check "threads share their stacks with -O0" works "" cases stacks

[[ $(suite_make pairs) == *native/tm* ]] || exit 0
check "GCC's transactions compile" "$wrapper" --sync=tm -mrtm -fgnu-tm -DGNU_TM -x c tests/ordinary/cases.c.in -o "$scratch/cases"
check "and lose no update" works "" cases gnu
check "as hardware transactions" holds "$(row commits) == 800 && $(row commits_speculative) > 0"
