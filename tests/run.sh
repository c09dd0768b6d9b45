#!/usr/bin/env bash
# tests/run.sh [--long] [SUITE]...
# Runs the scripts in suites/, or with --long those in long/, side by side. Each prints a line that
# starts with "ok" or "FAIL" for every check. `make test` builds what they need.
set -euo pipefail
# Bash's messages are recognized in English.
export LC_ALL=C
cd -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/.."

folder=tests/suites
if [[ ${1-} == --long ]]; then
    folder=tests/long
    shift
fi
if [[ ! ${SAMPLE:-1} =~ ^[1-9][0-9]{0,3}$ || ! ${SAMPLE_OFFSET:-0} =~ ^(0|[1-9][0-9]{0,3})$ ]]; then
    echo "SAMPLE must be a whole number from 1 to 9999, and SAMPLE_OFFSET one from 0" >&2
    exit 2
fi

# These start first, so that none of them is left to run alone at the end.
slowest=(slurm clang sanitizers access_phases slurm_accounting portability llvm_versions toolchains install
    cross histories other_simulators experiments harness harness_execution rebuilds sync_api stamp
    splash_simulations)
suites=("$@")
if (($# == 0)); then
    for name in "${slowest[@]}"; do
        [[ ! -e $folder/$name.sh ]] || suites+=("$name")
    done
    for name in "$folder"/*.sh; do
        name=${name##*/} name=${name%.sh}
        [[ " ${slowest[*]} " == *" $name "* ]] || suites+=("$name")
    done
fi

logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT

# Bash goes on after most errors, and may skip a whole loop of checks. An indented line is what a
# failed check quotes.
has_shell_error() {
    awk '!/^(ok |FAIL |    )/ && /: line [0-9]+: / { found = 1 } END { exit !found }' "$1"
}

run_suite() {
    local name=$1 log=$logs/$1 status=0 TIMEFORMAT='%0R %0U %0S' elapsed user system
    { time bash "$folder/$name.sh" >"$log" 2>&1 </dev/null || status=$?; } 2>"$logs/.$name"
    read -r elapsed user system < <(tail -n 1 "$logs/.$name")
    [[ -z $(tail -c 1 "$log") ]] || echo >>"$log"
    ((status == 0)) || echo "FAIL $name ended with status $status" >>"$log"
    ! has_shell_error "$log" || echo "FAIL $name had a shell error" >>"$log"
    grep -aq '^ok \|^FAIL ' "$log" || echo "FAIL $name checked nothing" >>"$log"
    grep -av '^ok ' "$log" || true
    printf '%-28s %5d ok  %3d s  %3d s of CPU\n' "$name" "$(grep -ac '^ok ' "$log" || true)" "$elapsed" \
        $((user + system))
}

# One more than there are CPUs, since some suites mostly wait.
for suite in "${suites[@]}"; do
    while (($(jobs -rp | wc -l) > $(nproc))); do
        wait -n || true
    done
    run_suite "$suite" &
done
wait

passed=$(cat "$logs"/* | grep -ac '^ok ' || true)
failed=$(cat "$logs"/* | grep -ac '^FAIL ' || true)
echo "$passed passed, $failed failed"
((failed == 0))
