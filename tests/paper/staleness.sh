#!/usr/bin/env bash
# dpsbp paper redoes what a changed case or program has outdated, and says where each result comes from.
# shellcheck source=tests/support/support.sh
source "$SOURCE/tests/support/support.sh"

# An installed copy, whose shear case ends at once.
mkdir -p bin share/dpsbp/specs
cp "$BIN/dpsbp" bin
cp -r "$SOURCE"/specs/{cases,studies} share/dpsbp/specs
case=share/dpsbp/specs/cases/shear-instability.lua
sed -i 's/stop = 80 \* day/stop = 100/' $case
paper() { PATH=$PWD/bin dpsbp paper --quick --threads 1 --out out --study "$1"; }
mass() { json out/shear/dg6-split/summary.json totals h initial; }
# reports ORIGIN WORDS: of both shear jobs.
reports() {
  [[ $(json out/summary.json jobs shear/dg6-split) == "$1" ]] || fail "$(json out/summary.json jobs shear/dg6-split)"
  contains out/report.html "2 $2" "<td>$1</td>"
  contains "$stdout" "2 $2"
  [[ $1 == computed ]] || lacks out/report.html "computed afresh"
}

expect 0 paper shear
reports computed "computed afresh"
first=$(mass)

echo "-- A remark changes nothing." >>$case
expect 0 paper shear
reports kept "kept from an earlier run"
lacks "$stderr" "jobs to run"

rm out/shear/*/log.txt
expect 0 paper shear
reports continued "continued from a checkpoint"

# Another study's command leaves the old results out, and their own redoes them, not from the old checkpoints.
sed -i 's/width = 1e4,/width = 2e4,/' $case
expect 0 paper gamma
reports "out of date" "out of date and left out"
lacks out/report.html "max |ω − f| goes"
expect 0 paper shear
reports computed "computed afresh"
contains "$stderr" "redoing 2 of its jobs"
holds "abs($(mass) / $first - 2) < 0.1"

# A program with another operator or equation is other bytes under the same version.
echo >>bin/dpsbp
expect 0 paper shear
reports computed "computed afresh"
