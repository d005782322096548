#!/usr/bin/env bash
# A breakdown or a full disk ends the run with a message, and the last good checkpoint goes on.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

# From t = 0.05 on, a drain empties the basin.
drain='source=function(_, _, t) return { h = t > 0.0501 and -1e4 or 0, hu = 0, hv = 0 } end'
expect 1 dpsbp run plane.lua --out dry --set "$drain" --set output.checkpoint=1e-9
contains "$stderr" "t = 0.052" "h is" "x = " "y = "
[[ $(json dry/summary.json status) == failed && ! -e dry/final.csv && -f dry/snapshot-0000.nc ]] ||
  fail "wrong files after a breakdown"
has_rows dry/history.csv 3 || fail "the history is lost"
expect 0 dpsbp run plane.lua --out dry --restart
contains "$stderr" "Going on from t = 0.0"
expect 0 dpsbp run plane.lua --out wet
near dry/final.csv wet/final.csv
near dry/history.csv wet/history.csv

# Too long a step gives NaN, and a restart with a shorter one gets past it.
expect 1 dpsbp run line.lua --out nan --set time.dt=0.05 --set time.stop=10
contains "$stderr" "u is" "x = "
expect 0 dpsbp run line.lua --out nan --restart
contains "$stderr" "time.dt is 0.05 in the checkpoint and 0.001 in the case"
[[ $(json nan/summary.json steps) == 100 ]] || fail "the new step was not taken"

# A limit on the size of files stands for a full disk: first for the checkpoint, then for final.csv alone.
limited() (
  ulimit -f "$1"
  shift
  "$@"
)
large=(dpsbp run plane.lua --set mesh.elements=12 --set time.dt=0.001953125)
expect 0 "${large[@]}" --out roomy --set time.stop=0.03125
expect 0 "${large[@]}" --out full --set time.stop=0.015625
cp full/checkpoint.nc full/final.csv .
refuses "checkpoint.nc: cannot write" limited 40 "${large[@]}" --out full --set time.stop=0.03125 --restart
contains "$stderr" "File too large"
same . full checkpoint.nc final.csv
refuses "final.csv: cannot write" limited 200 "${large[@]}" --out full --set time.stop=0.03125 --restart
same . full final.csv
[[ -z $(find full -name '*.part') ]] || fail "drafts were left behind"
expect 0 "${large[@]}" --out full --set time.stop=0.03125 --restart
same roomy full final.csv
