#!/usr/bin/env bash
# One thread and two give the same bits, with an automatic step too.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

compare() {
  for threads in 1 2; do
    expect 0 dpsbp run plane.lua --out "$threads" --overwrite --threads "$threads" --set 'time={ stop = 0.03 }' "$@"
    [[ $(json "$threads/summary.json" threads) == "$threads" ]] || fail "not on $threads threads"
  done
  same 1 2 final.csv history.csv
}

compare --set 'mesh.elements={ 13, 11 }'
compare --set 'mesh.elements={ 13, 11 }' --set kernels=plain
compare --set operator=fd4 --set mesh.nodes=21 --set 'mesh.elements={ 3, 3 }'
