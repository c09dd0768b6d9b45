#!/usr/bin/env bash
# Every workload verifies in every simulated variant, at few cores.
# shellcheck source=tests/matrix.sh
source tests/matrix.sh

check_chequered sim/ 1 3
