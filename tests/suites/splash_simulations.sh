#!/usr/bin/env bash
# The files, options and physics of barnes, fmm, the oceans and the waters.
# shellcheck source=tests/lib.sh
source tests/lib.sh

file=$scratch/parameters

# reads WORKLOAD CONTENT THREADS PARAMETERS [OPTION]...: the file comes on standard input.
reads() {
    printf '%b' "$2" >"$file"
    verifies "native/lock/$1" "${@:5}" <"$file" && equal "$(cell threads)" "$3" &&
        equal "$(cell parameters)" "$4"
}

# rejects WORKLOAD CONTENT MESSAGE
rejects() {
    printf '%b' "$2" >"$file"
    refuses "$3" "native/lock/$1" --input "$file"
}

# same_outcome PROGRAM OTHER OPTION...: one thread of the first, and seven of the other.
same_outcome() {
    local first
    verifies "$1" "${@:3}" && first=$(cell outcome) && verifies "$2" "${@:3}" --threads 7 &&
        equal "$(cell outcome)" "$first"
}

for workload in barnes fmm water-nsquared water-spatial; do
    check "$workload: an empty file" rejects "$workload" '' "the file is empty"
    check "$workload: junk" rejects "$workload" 'not a parameter file\n' "parameters:1: "
    check "$workload: binary junk" rejects "$workload" '\x7fELF\x00' "binary data"
done

# ---- barnes ----

lines='\n50\n7\n\n0.01\n0.1\n0.5\n2.0\n5.0\n0.02\n0.25\n'
values="nbody=50 seed=7 dtime=0.01 eps=0.1 tol=0.5 tstop=0.02"
check "barnes: a parameter file" reads barnes "${lines}3\n" 3 "$values locks=2048 cells=10 descent=locked warmup=0"
check "barnes: the stop time is inclusive" equal "$(fact steps)" 3
check "barnes: CRLF, and PARSEC's placeholder and argument" \
    reads barnes "${lines//\\n/\\r\\n}NUMPROCS" 2 "$values locks=512 cells=10 descent=unlocked warmup=0" 2 --preset coarse
check "barnes: empty lines are defaults" reads barnes '\n20\n\n\n\n\n\n\n\n\n\n\n' 1 \
    "nbody=20 seed=123 dtime=0.025 eps=0.05 tol=1 tstop=0.075 locks=2048 cells=10 descent=locked warmup=0"
check "barnes: a cut-off file" rejects barnes '\n50\n7\n' "parameters:3: the file ends"
check "barnes: too many threads" rejects barnes "${lines}1024\n" ":12: the thread count"
check "barnes: a line too many" rejects barnes "${lines}1\n1\n" ":13: unexpected '1'"
check "barnes: threads change nothing" same_outcome native/seq/barnes sim/tm/barnes --size tiny
outcome=$(cell outcome)
for sync in specsync mad; do
    verifies "sim/$sync/barnes" --size tiny -p5 -warmup 3
    check "barnes: -warmup leaves steps untimed, and the answer as it is, under $sync" \
        equal "$(cell barriers) $(cell outcome)" "4 $outcome"
done
check "barnes: it must leave a step" refuses "none of the 4 steps" native/seq/barnes --size tiny -warmup 4
hashed=(sim/specsync/barnes -p8 -nbody 320 -tstop 0 -descent unlocked -locks 200 --ssu off)
verifies "${hashed[@]}" -cells 0
spread=$(cell time_lock)
verifies "${hashed[@]}"
check "barnes: threads meet at locks if their cells' numbers differ by a multiple of -locks" \
    holds "$(cell time_lock) > 1.3 * $spread"
check "barnes: one lock is enough" verifies sim/lock/barnes --size tiny -p8 -locks 1
locked=$(cell commits)
for pair in sim/{lock,sb,specsync} native/lock; do
    check "barnes: an unlocked descent under $pair" \
        verifies "$pair/barnes" --size tiny -p8 -descent unlocked
    # In each of 4 steps: a section for each body and for each split, and for each thread's bounds.
    check "barnes: it has little more than a section for each body" \
        holds "$(cell commits) > 4 * (128 + 8) && $(cell commits) < 4 * 2 * 128 && $locked > 4 * 2 * 128"
done
verifies sim/seq/barnes -nbody 2048 -tstop 0
check "barnes: its nodes spread over the cache" holds "4 * $(cell l1_misses) < $(fact interactions)"
check "barnes: one body" verifies native/lockfree/barnes -nbody 1 -p3
check "barnes: -tol 0 is the direct sum" verifies native/seq/barnes --size tiny -tol 0
check "barnes: which it meets to rounding" holds "$(fact force_error) < 1e-14"

# Unit masses one apart circle each other in pi * sqrt(2), or 4.443. This is half of that.
particles=$scratch/particles
printf '2 3 0\n1 1\n0.5 0 0 -0.5 0 0\n0 0.70710678 0 0 -0.70710678 0\n' >"$particles"
check "barnes: a particle file" reads barnes "$particles"'\n\n0.001\n0\n0.5\n\n\n2.22\n\n1\n' 1 \
    "nbody=2 dtime=0.001 eps=0 tol=0.5 tstop=2.22 locks=2048 cells=10 descent=locked warmup=0 particles=$particles"
check "barnes: two bodies keep a circular orbit" holds "($(fact first_x) + 0.5)^2 < 1e-10"
check "barnes: a trace over the particles" refuses "would overwrite" \
    native/seq/barnes -particles "$particles" --trace "$particles"
awk 'BEGIN { print 99, 3, 0; for (i = 0; i < 7 * 99; i++) print 1 }' >"$particles"
for sync in lock lockfree; do
    check "barnes: coincident bodies under $sync" \
        verifies "sim/$sync/barnes" -particles "$particles" -eps 0 -p4
done
printf '2 3 0\n1 0\n' >"$particles"
check "barnes: a massless body" \
    refuses "particles:2: a mass" native/seq/barnes -particles "$particles"

# ---- fmm ----

lines='\n300\n1e-3\n3\n2\n.025\n0.0\n'
values="precision=0.001 steps=2 dtime=0.025 eps=0"
check "fmm: a parameter file" reads fmm "two cluster\nplummer${lines}cost zones\n" 3 \
    "nbody=300 clusters=two profile=plummer $values partition=cost locks=2048"
check "fmm: the precision sets the terms" equal "$(fact terms)" 12
check "fmm: the other words, in any case" reads fmm "One Cluster\r\n\r\nUNIFORM${lines}orb" 3 \
    "nbody=300 clusters=one profile=uniform $values partition=orb locks=2048"
check "fmm: an unknown profile" rejects fmm "one cluster\ngauss${lines}orb" ":2: the profile"
check "fmm: a cut-off file" rejects fmm "one cluster\nuniform${lines}" "the file ends"
check "fmm: the classic precision" verifies native/lockfree/fmm -nbody 3000 -steps 1 -p5
check "fmm: is met, with 23 terms" holds "$(fact force_error) < 1e-6 && $(fact terms) == 23"
check "fmm: softening" verifies native/mad/fmm --size tiny -eps 0.01 -p2
check "fmm: one body" verifies native/lockfree/fmm -nbody 1 -p3
for steps in 1 2; do
    for fault in "last kick" "acceleration is"; do
        check "fmm: with -steps $steps, notices: $fault" is_wrong "$fault" native/seq/fmm -nbody 180 -steps $steps --corrupt
    done
done
check "fmm: and the first kick of two" is_wrong "first kick" native/seq/fmm --size tiny --corrupt

# ---- ocean ----

check "the oceans agree" same_outcome native/seq/ocean-noncontig sim/lockfree/ocean --size tiny
check "ocean: a classic command line" \
    verifies native/lockfree/ocean -p4 -n18 -e1e-7 -r20000 -t14400 -s -o
check "ocean: two days are twelve such steps" equal "$(fact steps)" 12
check "ocean: which the classic friction would spoil" equal "$(fact friction)" 8.68e+10
verifies sim/lockfree/ocean-noncontig -n4 -e1
check "ocean: the classic friction for the classic six steps" equal "$(fact friction)" 5.12e+11
check "ocean: ten barriers in a step, and four in a sweep" equal "$(cell barriers)" $((10 * 6 + 4 * $(fact sweeps)))
# Only a strong flow and a tight tolerance make advection and friction count in the check.
check "ocean: spun-up gyres" verifies native/seq/ocean -n18 -days 100 -e1e-13
check "ocean: more threads than points" verifies sim/lockfree/ocean -n6 -days 0.5 -p35
check "ocean: a size that cannot be halved" refuses "power of two plus 2" native/seq/ocean -n256

# ---- water ----

# Two, three, six and four boxes on a side. In the last, molecules change box at once.
for options in "-molecules 64 -cutoff 0" "-molecules 125 -cutoff 5" "-molecules 216 -cutoff 3" \
    "-molecules 216 -cutoff 4.65 -steps 20"; do
    # shellcheck disable=SC2086
    check "the waters agree on $options" \
        same_outcome native/seq/water-nsquared native/lockfree/water-spatial $options
done
# The classic water-nsquared has 8.451 kT for each atom, which is 15.01 kcal/mol for each molecule.
verifies native/seq/water-nsquared --size medium
check "water: the classic potential energy" holds "($(fact potential) - 15.01)^2 < 0.1^2"
check "water: a long run" verifies native/seq/water-nsquared --size tiny -steps 1000
check "water: keeps its energy to 0.01 kcal/mol" holds "($(fact energy_drift))^2 < 1e-4"
for order in 3 4 5 7; do
    check "water: order $order" verifies native/seq/water-spatial --size tiny -order "$order" \
        -steps 50
done

# Nine words take three MAD instructions, and nine CASes.
verifies sim/lockfree/water-nsquared --size tiny
one_at_a_time=$(cell atomic_instructions)
check "water-nsquared under mad" verifies sim/mad/water-nsquared --size tiny
check "updates several words at once" holds "2 * $(cell atomic_instructions) < $one_at_a_time"

check "water: a parameter file" reads water-spatial ' 1e-16 27 2 5\n -1 3000 1 0\n3 4.25\n' 3 \
    "molecules=27 steps=2 dt=1e-16 order=5 cutoff=4.25 energy=1 save=-1"
check "water: a cutoff of 0 is half the cube" reads water-nsquared '1e-16 64 1 6 0 0 3 0 1 0' 1 \
    "molecules=64 steps=1 dt=1e-16 order=6 cutoff=6.2127525 energy=3 save=0"
check "water: no cube" rejects water-nsquared '1e-16\n28 2 5 -1 3000 1 0 3 4' ":2: the number of"
check "water: a cut-off file" rejects water-spatial '1e-16 27 2 5 -1 3000 1 0 3' "the cutoff"

momenta=$scratch/random.in
awk 'BEGIN { for (i = 0; i <= 9 * 27; i++) printf "%.6e\n", sin(i * i) }' >"$momenta"
check "water: momenta from a file" \
    verifies native/seq/water-nsquared --size tiny -momenta "$momenta"
check "water: too few of them" \
    refuses "momenta for 27 of 125" native/seq/water-nsquared -momenta "$momenta"
yes 1 | head -n 300 >"$momenta"
check "water: momenta that are all drift" \
    refuses "no temperature" native/seq/water-nsquared --size tiny -momenta "$momenta"
