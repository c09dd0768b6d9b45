#!/usr/bin/env bash
# --experiment: its file, its formulas and its verdicts.
# shellcheck source=tests/sweep.sh
source tests/sweep.sh

# experiment FOLDER FILE [OPTION]...: sets `out`.
experiment() {
    out=$scratch/$1
    run "$sweeper" --out "$out" --experiment "${@:2}"
}

for file in harness/experiments/*.txt; do
    name=${file##*/}
    [[ $name != prefetch.txt ]] || PAIRS_WITHOUT_TAP='' suite_make pairs | grep -q sim/tap || continue
    for size in small full; do
        PAIRS_WITHOUT_TAP='' run "$sweeper" --experiment "${name%.txt}" --size "$size" --dry-run
        check "${name%.txt} can be planned, $size" ended 0 " runs"
    done
done

run "$sweeper" --experiment splash4 --size small --dry-run
check "Splash-4's barnes keeps its mutexes, and spins at barriers" \
    equal "$(grep -c '/barnes ' "$scratch/out") $(grep -c 'lock/barnes .*--barrier sense' "$scratch/out")" "8 4"

printf '%s\n' "case pay bitcoin tiny -o200" "setup plain lock 4 *" "setup mad mad 4 * --threads 2" \
    "figure Speedup" "value mean(plain.roi_ns / mad.roi_ns)" >"$scratch/real.txt"
experiment real "$scratch/real.txt"
verifies sim/lock/bitcoin --size tiny -o200 --threads 4
plain=$(cell roi_ns)
verifies sim/mad/bitcoin --size tiny -o200 --threads 2
check "a figure comes from the programs' rows" near "$(pick comparison.csv measured)" "$plain / $(cell roi_ns)"

echo "base = icelake" >"$scratch/mine.conf"
printf '%s\n' "case pay bitcoin small --size tiny --seed 7 --threads=8 --machine=$scratch/mine.conf" \
    "setup bound none 4 *" "figure Time" "value bound@pay.roi_ns" >"$scratch/overriding.txt"
experiment overriding "$scratch/overriding.txt"
check "a row says what ran, whatever the options override" \
    equal "$(pick runs.csv status size=tiny seed=7 threads=8)" racy
check "a racy run has its value" near "$(pick comparison.csv measured)" "$(pick runs.csv roi_ns)"
echo "base = rubyhtm" >"$scratch/mine.conf"
run "$sweeper" --resume --out "$out"
check "a file named after = is checksummed too" ended 2 "mine.conf' has changed"

printf '%s\n' "case a kmeans tiny --preset=high" "case b kmeans-high tiny" "setup plain lock 1 *" \
    "setup low lock 1 * --preset LOW --papi PAPI_TOT_INS" "figure Counted" \
    "value low@a.papi_tot_ins / low@a.instructions + low@a.vary_choice" >"$scratch/presets.txt"
experiment presets "$scratch/presets.txt"
check "a row names the preset that ran" \
    equal "$(pick runs.csv workload status=ok)" "kmeans-high kmeans-low kmeans-high kmeans-high"
check "a formula may use the sweep's columns, and one that only a later setup has" \
    equal "$(pick comparison.csv measured)" 2

run harness/sections.sh bitcoin
check "the table of sections has bitcoin's one site" \
    printed '^\| .bitcoin. \| 1, 0, 0 \| 0, 1, 0 \| 40000 \| [0-9.]+ \| [0-9]+ \| [0-9]+ \| 0 \|$'

# A stand-in's time is its -t times its seed, over its threads. Its `cost` is its -c.
use_stand_ins
set_hook <<'END'
time=1 cost=0 arguments=("$@")
for i in "${!arguments[@]}"; do
    case ${arguments[i]} in
    -t) time=$((time * arguments[i + 1])) ;;
    --seed) time=$((time * arguments[i + 1])) ;;
    -c) cost=${arguments[i + 1]} ;;
    --crash) exit 9 ;;
    esac
done
header=verified,roi_ns,cost row=yes,$((time / threads)),$cost
END
cat >"$scratch/study.txt" <<'END'
title A study # a comment
case a one tiny -t 800 -c 1 | tiny -t 80 -c 1
case b two tiny -t 200 -c 3
case c two tiny -t 400 -c 2
setup slow  lock 1 *
setup fast  lock 4 a,b
setup tuned lock 1 a -t {5,2,3}
figure Ratio
    cases a,b
    value geomean(slow.roi_ns) / mean(fast.roi_ns)
    published 2.5
    target third
figure Far
    value slow@a.roi_ns - 2 * (3 + 1) / 4 - 1
    published 597
    target third
figure Tuning
    value tuned@a.slowest_roi_ns / tuned@a.roi_ns
    target above 2.5
figure Extremes
    value highest(min(slow.cost, 2.5) + max(0, 1))
    target below 3.6
table Near
    column cost slow.cost
    target points 1
    row a 2
    row b 5
    row c -
table Order
    column cost slow.cost
    target rank 0.8
    row a 10
    row b 30
    row c 30
END

# result FIGURE: its measured value and its verdict.
result() {
    echo "$(pick comparison.csv measured "figure=$1" case=) $(pick comparison.csv verdict "figure=$1" case=)"
}

experiment study "$scratch/study.txt"
check "an experiment succeeds, whatever its verdicts" ended 0
check "means are over the figure's cases" equal "$(result Ratio)" "3.2 met"
check "just past a third is a miss" equal "$(result Far)" "797 missed"
check "a setup's fastest and slowest choices" equal "$(result Tuning)" "2.5 missed"
check "highest, min and max" equal "$(result Extremes)" "3.5 met"
check "the mean distance skips cells with no published value" equal "$(result Near)" "1.5 missed"
check "tied ranks are shared" equal "$(result Order)" "0.866025 met"
check "published stands beside measured" printed '^Ratio +2.50 +3.20 +within a third: met$'
cp "$out/comparison.csv" "$scratch/expected.csv"

sed -i 's/published 597/published 598/' "$out/experiment.txt"
run "$sweeper" --report "$out"
check "--report judges again, and just within a third is met" equal "$(result Far)" "797 met"

sed -i 's/target points 1/&\ncases b,c/; s/value slow@a.roi_ns -.*/value 1234567.4/' "$out/experiment.txt"
run "$sweeper" --report "$out"
check "cases limits a table with published values too" equal "$(result Near)" "2 missed"
check "a long figure keeps its digits" printed '^Far +598 +1234567 '

experiment small "$scratch/study.txt" --size small --reps 3
check "the small form, as a mean over seeds" equal "$(result Far)" "157 missed"

{ printf '\357\273\277' && sed 's/^case/CASE/; s/ /\t/g; s/$/\r\n\r/' "$scratch/study.txt"; } >"$scratch/dos.txt"
experiment dos "$scratch/dos.txt"
check "a mark, CRLF, tabs and capitals change nothing" cmp "$out/comparison.csv" "$scratch/expected.csv"

if command -v iconv >/dev/null; then
    iconv -f UTF-8 -t UTF-16BE "$scratch/dos.txt" >"$scratch/wide.txt"
    experiment wide "$scratch/wide.txt"
    check "nor does UTF-16" cmp "$out/comparison.csv" "$scratch/expected.csv"
fi
sed -i '1s/$/,revision/; 2s/$/,2/; 3,$s/$/,1/' "$out/runs.csv"
run "$sweeper" --report "$out"
check "a formula never mixes revisions" ended 2 "is of revision 1 here and of revision 2"

sed 's/^figure Ratio/reading slower fast a -t 3\nreading dearer s* b,c -c 4 -t 2\n&/' "$scratch/study.txt" >"$scratch/readings.txt"
experiment readings "$scratch/readings.txt"
# spread FIGURE: its measured value, its range, and its value under each reading.
spread() {
    local column values=()
    for column in measured lowest highest reading_slower reading_dearer; do
        values+=("$(pick comparison.csv "$column" "figure=$1" case=)")
    done
    echo "${values[*]}"
}
check "a reading reruns only its setups and cases" equal "$(pick runs.csv vary_case vary_reading=dearer)" "b c"
check "a figure has a range over the readings" equal "$(spread Ratio)" "3.2 1.23077 4.52548 1.23077 4.52548"
check "so has a column's score, from the readings that enter it" equal "$(spread Near)" "1.5 1 1.5 - 1"
check "and the verdict stays that of the set-up" equal "$(result Near)" "1.5 missed"
check "a figure that no reading enters has none" equal "$(spread Far)" "797 - - - -"
check "the readings are printed" printed '^  slower 1.23, dearer 4.53$'
sed -i 's/a -t 3$/a --crash/' "$scratch/readings.txt"
experiment failed_reading "$scratch/readings.txt"
check "a reading that failed leaves no range" equal "$(spread Ratio)" "3.2 - - - 4.52548"

sed 's/^figure Ratio/variant seq slow,fast b\n&/' "$scratch/study.txt" >"$scratch/variant.txt"
experiment variant "$scratch/variant.txt"
check "a variant line changes only its setups and cases" \
    equal "$(pick runs.csv vary_setup sync=seq), $(pick runs.csv vary_case sync=seq)" "slow fast, b b"

sed 's/-t 200/& --crash/' "$scratch/study.txt" >"$scratch/crash.txt"
experiment crash "$scratch/crash.txt"
check "a failed run fails the experiment" ended 1 "2 of 8 runs failed"
check "and leaves no value where it is needed" equal "$(result Ratio), $(result Near), $(result Far)" \
    "- no value, - no value, 797 missed"

# refuses_edit MESSAGE SED_SCRIPT
refuses_edit() {
    sed "$2" "$scratch/study.txt" >"$scratch/bad.txt"
    experiment unused "$scratch/bad.txt"
    ended 2 "$1" && [[ ! -e $out ]]
}
check "an empty file" refuses_edit "needs a case, a setup" d
check "an unknown line" refuses_edit "bad.txt:1: unknown line 'titel'" s/title/titel/
check "an unknown size" refuses_edit "bad.txt:3: 'huge' is not a size" 's/two tiny/two huge/'
check "an unknown workload" refuses_edit "there is no workload 'three'" s/two/three/
check "an unknown case" refuses_edit "bad.txt:6: no case above this line is called 'd'" 's/4 a,b/4 a,d/'
check "a case that a setup does not run" refuses_edit "'fast' does not run the case 'c'" '/cases a,b/d'
check "a cut-off formula" refuses_edit "bad.txt:10: expected ')'" 's/fast.roi_ns)/fast.roi_ns/'
check "a column with no case" refuses_edit "needs a case" 's/slow@a/slow/'
check "a misspelt column" refuses_edit "bad.txt:14: the runs have no column 'roi'" 's/slow@a.roi_ns/slow@a.roi/'
check "or one in a table" refuses_edit "bad.txt:24: the runs have no column 'cots'" 's/ slow.cost$/ slow.cots/'
check "a reading of an unknown setup" refuses_edit "no setup above this line is called 'quick'" '7a reading r quick a -t 2'
check "or with nothing to run" refuses_edit "bad.txt:8: these setups run none" '7a reading r fast c -t 2'
check "or with no option" refuses_edit "expected: reading NAME" '7a reading r fast a'
check "or with a list" refuses_edit "cannot have a list" '7a reading r fast a -t {1,2}'
check "a variant with nothing to run" refuses_edit "bad.txt:8: these setups run none" '7a variant mad fast c'
check "or with an option" refuses_edit "expected: variant SYNC" '7a variant mad fast a -t 2'
check "a ragged row" refuses_edit "expected 1 values" 's/row b 5/& 6/'
check "a target with nothing published" refuses_edit "needs published values" '/published 2.5/d'
check "or with a dash for it" refuses_edit "needs published values" 's/published 2.5/published -/'
experiment unused nothing
check "an unknown experiment" ended 2 "neither a file nor one of: clear mad"
experiment unused "$scratch/study.txt" --threads 2
check "an option that the file decides" ended 2 "chooses its own --threads"

for folder in results/experiments/* tests/released/experiment; do
    cp -rL "$folder" "$scratch/stored"
    rm "$scratch/stored/comparison.csv"
    run "$sweeper" --report "$scratch/stored"
    check "$folder opens, and gives its comparison" cmp "$folder/comparison.csv" "$scratch/stored/comparison.csv"
    rm -r "$scratch/stored"
done
