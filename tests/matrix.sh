# shellcheck shell=bash
# The checks that every workload must pass, for the short and the long tests.
# shellcheck source=tests/lib.sh
source tests/lib.sh

# check_cell PAIR WORKLOAD THREADS SEED
check_cell() {
    check "$1/$2 --size tiny --threads $3 --seed $4" verifies "$1/$2" --size tiny --threads "$3" --seed "$4"
}

# check_chequered PAIR_PREFIX THREADS...: each workload and each pair gets every count, but each two of
# them together only one. tests/long/seeds.sh has the rest.
check_chequered() {
    local workload pair pairs row=0 turn counts=("${@:2}") threads
    pairs=$(parallel_pairs "$1")
    for workload in $(all_workloads); do
        turn=$((row++))
        for pair in $pairs; do
            threads=${counts[turn++ % ${#counts[@]}]}
            check_cell "$pair" "$workload" "$threads" "$threads"
        done
    done
}

# check_matrix PAIR_PREFIX "THREADS..." SEEDS_EACH
check_matrix() {
    local workload pair threads seed pairs
    pairs=$(parallel_pairs "$1")
    for workload in $(all_workloads); do
        for pair in $pairs; do
            for threads in $2; do
                for ((seed = threads; seed < threads + $3; seed++)); do
                    check_cell "$pair" "$workload" "$threads" "$seed"
                done
            done
        done
    done
}
