#!/usr/bin/env bash
# Make builds again when the flags change, and only then.
# shellcheck source=tests/lib.sh
source tests/lib.sh

one=(make -s SYNC=seq BACKEND=native WORKLOADS=barrier BUILD="$scratch/build")
run "${one[@]}" CFLAGS=-O0
check "a program is where the docs say" test -x "$scratch/build/native/seq/barrier"
check "the same flags rebuild nothing" "${one[@]}" -q CFLAGS=-O0 "$scratch/build/native/seq/barrier"
run "${one[@]}" -q CFLAGS=-O1 "$scratch/build/native/seq/barrier"
check "other flags rebuild" ended 1
