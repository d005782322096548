#!/bin/bash
# dpsbp paper: one study, its verdicts, and going on after an interruption.
source "$SOURCE/tests/support/support.sh"

out='a "b" <c>'
verdicts() {
  /usr/bin/python3 -c 'import json, sys
print(*(c["verdict"] for c in json.load(open(sys.argv[1]))["claims"] if c["study"] == sys.argv[2]), sep=",")' \
    "$out/summary.json" "$1"
}
# Without gnuplot, which would take most of the time.
paper() { PATH=$BIN dpsbp paper --quick --out "$out" "$@"; }

expect 0 paper --study gamma
[[ $(verdicts gamma) == agrees && $(verdicts burgers) == "not run,"*",not run" ]] || fail "verdicts before the run"
contains "$out/report.html" "This is a quick run" "<td>extrapolated</td>" "Not run yet"

# Two claims fail: upwinding in the volume alone does not stabilise, and a large perturbation creeps on.
expect 0 paper --study burgers
expected=agrees,agrees,agrees,differs,agrees,agrees,agrees,agrees,differs,agrees
[[ $(verdicts burgers) == "$expected" ]] || fail "verdicts: $(verdicts burgers)"
contains "$stderr" "36 of 36 jobs"
contains "$out/report.html" "<td>1.02603</td>" "growth rate 0.222 to 0.986" "drew no eigenvalues.png"
# Of the eight that agree, one is a reinterpretation; the study gamma adds a claim.
contains "$out/report.html" "Claims as printed: 8 in agreement, 2 in disagreement, 22 not run." \
  "Reinterpretations, counted apart: 1 in agreement, 1 not run." "Repeats of another test, counted apart: 1 not run."
[[ $(grep -h "^set yrange" "$out"/burgers/{dg4,fd4,drp4}-perturb/norms.gp | uniq | wc -l) == 1 ]] ||
  fail "the panels of a row differ in range"

# Only a job that has not ended runs again, and pictures are embedded byte for byte.
rm "$out/burgers/fd4-split/log.txt"
(cd "$out/burgers/dg4-split" && gnuplot eigenvalues.gp)
expect 0 paper --study burgers
contains "$stderr" "1 of 36 jobs" "burgers/fd4-split"
grep -o 'base64,[^"]*' "$out/report.html" | cut -d, -f2 | base64 -d | cmp - "$out/burgers/dg4-split/eigenvalues.png"
if grep -Eq '(src|href)="[^d#]' "$out/report.html"; then fail "the report refers to another file"; fi

# Verdicts follow the results.
sed -i 's/"stable": true/"stable": false/' "$out/burgers/drp5-flux/summary.json"
expect 0 paper --study gamma
[[ $(verdicts burgers) == "differs,${expected#*,}" ]] || fail "verdicts: $(verdicts burgers)"

echo "another case" >>"$out/burgers/dg5-flux/job.txt"
expect 0 paper --study burgers
contains "$stderr" "redoing 1 of its jobs" "1 of 36 jobs" "burgers/dg5-flux"
contains "$out/report.html" "35 kept from an earlier run" "1 computed afresh"
refuses "holds a quick run" dpsbp paper --study gamma --out "$out"
refuses 'did you mean "vortex"' paper --study vortx
mkdir mine && echo mine >mine/report.html
refuses "already holds results" dpsbp paper --study gamma --out mine
