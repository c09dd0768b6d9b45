#!/usr/bin/env bash
# The examples of docs/extending.md, built from outside the tree and swept; and bad descriptors.
# shellcheck source=tests/sweep.sh
source tests/sweep.sh

# The manual shows each example whole, after a line that links to it.
shown() {
    awk -v link="(../$1)" 'index($0, link) { found = 1 } found && /^```/ { if (on) exit; on = 1; next } on' \
        docs/extending.md
}
for file in examples/*.c examples/model/*.c; do
    check "the manual shows $file" cmp "$file" <(shown "$file")
done

# A build folder of its own, which starts with the objects that there are.
plain=$build
export BUILD=$scratch/build
build=$BUILD
mkdir "$build"
(cd "$plain" && tar -c --exclude='*.s' --exclude='*.d' flags.mk ./*.flags obj/{model,native,sim}) | tar -x -C "$build"
extra=$scratch/mine
cp -R examples "$extra"
cat >"$extra/model/census.c" <<'END'
#include "sync/sim/mechanisms/mechanism.h"

static uint64_t *misses, lines;

static void start(const struct mechanism_setup *setup) {
    misses = setup->line_state;
}

static void count(const struct core *core, const struct claim *claim) {
    (void)core;
    lines += misses[claim->line]++ == 0;
}

static const struct counter counters[] = {{"lines_used", "distinct lines", .total = &lines}, {0}};

static const struct mechanism census = {
    .component = {.name = "census", .summary = "counts lines", .counters = counters},
    .bytes_for_each_line = sizeof *misses,
    .start = start,
    .memory = {.served = count},
};
REGISTER_MECHANISM(census);
END

check "EXTRA builds" suite_make EXTRA="$extra" "$build"/{sim,native}/lock/{locks,barriers}
for backend in sim native; do
    check "the lock passes the locks' test, $backend" verifies $backend/lock/locks --lock backoff --threads 5
    check "the barrier passes the barriers', $backend" verifies $backend/lock/barriers --barrier collector --threads 5
done
check "a counter is empty where its component is not used" equal "$(cell lock_failures)" ""
run "$build/sim/lock/locks" --help
check "the help has the option" printed '^  --longest-delay +cycles between'
check "and the column" printed '^  column lock_failures +tries that'

sweep locks --workloads bitcoin --backend sim --sync lock --threads 1,4 --vary lock=mutex,backoff \
    --vary longest-delay=16,4096
check "the harness builds and sweeps the lock" ended 0
check "with its option, where that has an effect" \
    equal "$(pick runs.csv component_parameters sync=lock threads=4 | xargs -n 1 | sort | xargs)" \
    "- longest-delay=16 longest-delay=4096"
check "one thread never fails" equal "$(pick runs.csv lock_failures lock=backoff threads=1)" "0 0"
read -r hasty patient <<<"$(pick runs.csv lock_failures lock=backoff threads=4)"
check "a longer delay fails less" holds "$hasty > $patient && $patient > 0"

sweep barriers --workloads kmeans --backend sim --sync tm --threads 8 --vary barrier=sense,collector \
    --vary manager=max-retry,streak --vary patience=1 --vary retries=0
check "and the barrier and the manager" ended 0
check "each combination has a row" equal "$(pick runs.csv verified sync=tm)" "yes yes yes yes"
check "the manager has its option" equal "$(pick runs.csv manager_parameters manager=streak barrier=collector)" patience=1
check "and counts" holds "$(pick runs.csv streak_fallbacks manager=streak barrier=collector) > 0"

sweep policy --workloads intruder --backend sim --sync tm --threads 8 --vary policy=requester-wins,largest
check "the harness sweeps the policy" equal "$status $(pick runs.csv verified sync=tm)" "0 yes yes"
check "which spares some holders" holds "$(pick runs.csv holders_spared policy=largest) > 0"
check "and so does not run as requester-wins" \
    holds "$(pick runs.csv cycles sync=tm policy=largest) != $(pick runs.csv cycles sync=tm policy=requester-wins)"

sweep far --workloads bitcoin --backend sim --sync lock --threads 8 --vary lock=ticket \
    --vary mechanism=none,far-atomics --vary far_atomic_latency=2,200
check "and the mechanism, with its key" equal "$status $(pick runs.csv verified sync=lock)" "0 yes yes yes yes"
read -r quick slow <<<"$(pick runs.csv cycles sync=lock mechanisms=far-atomics)"
check "the key has its effect" holds "$slow > $quick"
check "but none while the mechanism is off" equal "$(pick runs.csv cycles sync=lock mechanisms= | xargs -n 1 | uniq | wc -l)" 1
verifies sim/lock/bitcoin --size tiny --threads 4 --mechanism census
check "a mechanism has state for each line: in cold caches, each line comes from memory once" \
    holds "$(cell lines_used) == $(cell llc_misses) && $(cell lines_used) < $(cell l2_misses)"
suite_make "$build/sim/lockfree/barrier"
verifies sim/lockfree/barrier --size tiny --threads 8
moved=$(cell invalidations)
check "far atomics give the right answer" verifies sim/lockfree/barrier --size tiny --threads 8 --mechanism far-atomics
check "most atomics run at the directory" holds "$(cell far_atomics) > 0.8 * $(cell atomic_instructions)"
check "and fewer lines move" holds "$(cell invalidations) < 0.7 * $moved"

run "$plain/sim/tm/kmeans" --size tiny --threads 8 --fallback-lock mcs --manager pew --format csv
before=$(cell cycles)
verifies sim/tm/kmeans --size tiny --threads 8 --fallback-lock mcs --manager pew
check "components that are not used move no figure" equal "$(cell cycles)" "$before"

# mistake EXAMPLE SED_SCRIPT OPTION...: runs a program with a changed copy beside the examples.
mistake() {
    rm -f "$build/obj/native$extra/wrong.o"
    sed "s/\"backoff\"/\"wrong\"/; s/\"streak\"/\"wrong\"/; $2" "examples/$1.c" >"$extra/wrong.c"
    suite_make "$build/native/lock/bitcoin"
    run "$build/native/lock/bitcoin" --size tiny "${@:3}"
}
mistake backoff_lock "" --lock wrong --threads 2 --longest-delay 9 --format csv
check "two locks may share an option and a counter" equal "$status $(cell component_parameters)" "0 longest-delay=9"
mistake backoff_lock 's/"wrong"/"mcs"/'
check "two locks of one name" ended 2 "more than one lock is named mcs"
mistake backoff_lock 's/"wrong"/"My lock"/'
check "a name with a blank" ended 2 "cannot be named 'My lock'"
mistake backoff_lock 's/--longest-delay/--seed/'
check "an option that the suite has" ended 2 "a component has an option --seed"
mistake backoff_lock 's/1000000/99/'
check "a shared option with other limits" ended 2 "--longest-delay of wrong takes other values"
mistake backoff_lock 's/lock_failures/aborts/'
check "a counter that the row has" ended 2 "a counter is named aborts"
mistake backoff_lock 's/.release = release/.release = 0 ? release : NULL/' --lock wrong
check "a missing function" ended 2 "the lock wrong needs .acquire and .release"
mistake backoff_lock 's/.options = options/&, .needs = "htm"/' --lock wrong
check "hardware that is off" ended 2 "the lock wrong needs the mechanism htm"

sed 's/"largest"/"wrong"/; s/.decide = decide/.decide = 0 ? decide : NULL/' examples/model/largest_policy.c >"$extra/model/wrong.c"
suite_make "$build/sim/tm/kmeans"
check "a policy that decides nothing" refuses "wrong: a policy must have .decide" sim/tm/kmeans
sed 's/"far-atomics"/"wrong"/; s/far_atomic_latency/jitter/' examples/model/far_atomics.c >"$extra/model/wrong.c"
rm "$build/obj/model$extra/model/wrong.o"
suite_make "$build/sim/tm/kmeans"
check "a key that the machine has" refuses "more than one machine key is named jitter" sim/tm/kmeans
rm "$extra/model/wrong.c"

sed 's/"streak"/"wrong"/; s/sizeof(struct streak)/249/' examples/streak_manager.c >"$extra/wrong.c"
suite_make "$build/sim/tm/kmeans"
check "a manager with too much state" refuses "has 249 bytes, and may have 248" sim/tm/kmeans --manager wrong
rm "$extra/wrong.c"
suite_make "$build/sim/tm/kmeans"
check "a file that is removed is gone from the program" refuses "--manager must be" sim/tm/kmeans --manager wrong

run make -s BUILD="$scratch/none" EXTRA="$scratch/absent"
check "a folder that is not there" ended 2 "EXTRA: no such folder"
run make -s BUILD="$scratch/none" EXTRA=docs
check "one with no C file" ended 2 "has a C file"
run make -s BUILD="$scratch/none" EXTRA="$extra $extra"
check "two folders" ended 2 "EXTRA must be one folder"
