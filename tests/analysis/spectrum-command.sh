#!/bin/bash
# dpsbp spectrum, as a user meets it.
source "$SOURCE/tests/support/support.sh"
bare=(--set upwind.volume=0 --set upwind.interface=0 --threads 1)

expect 0 dpsbp spectrum burgers "${bare[@]}" --jacobian --out split
contains "$stdout" "Unstable" "rate 1.02603" "grid scale" "bound on the growth rate is 0" "exceeds"
holds "abs($(json split/summary.json rightmost re) - 1.026033) < 1e-6"
[[ $(head -n 1 split/eigenvalues.csv) == re,im && $(wc -l <split/eigenvalues.csv) == 81 ]] || fail "eigenvalues.csv"
is_png split/eigenvalues.png
is_png split/mode.png

# The exported matrix maps the exported mode to its multiple.
/usr/bin/python3 - <<'PYTHON' || fail "jacobian.mtx and mode.csv disagree"
import csv, json
lines = open("split/jacobian.mtx").read().splitlines()
assert lines[0] == "%%MatrixMarket matrix coordinate real general"
size, *entries = [line.split() for line in lines if not line.startswith("%")]
assert size == ["80", "80", str(len(entries))]
mode = [complex(float(row["u_re"]), float(row["u_im"])) for row in csv.DictReader(open("split/mode.csv"))]
value = json.load(open("split/summary.json"))["rightmost"]
defect = [complex(value["re"], value["im"]) * entry for entry in mode]
for i, j, entry in entries:
    defect[int(i) - 1] -= float(entry) * mode[int(j) - 1]
assert max(map(abs, defect)) < 1e-10 and abs(max(mode, key=abs) - 1) < 1e-15
PYTHON

refuses "--overwrite" dpsbp spectrum burgers --out split
expect 0 dpsbp spectrum burgers --set upwind.rule=constant --critical --out split --overwrite
contains "$stdout" "Stable" "keeps" "Critical upwinding"
holds "abs($(json split/summary.json critical volume) / 0.0163 - 1) < 0.02"
[[ ! -e split/jacobian.mtx ]] || fail "an old result stayed"

# A central operator has no upwinding in the volume to scale.
central=(--set operator=central4 --set mesh.elements=2 --set mesh.nodes=16 --set upwind.interface=0)
expect 1 dpsbp spectrum burgers "${central[@]}" --critical --out hopeless
contains "$stderr" "no upwinding up to 64 times"
expect 0 dpsbp spectrum burgers "${central[@]}" --critical --allow 5 --out lenient
holds "$(json lenient/summary.json critical factor) == 0"

expect 0 dpsbp spectrum burgers "${bare[@]}" --rightmost 3 --out few
contains "$stdout" "3 of the 3 rightmost" residual
[[ $(head -n 1 few/eigenvalues.csv) == re,im,residual && $(wc -l <few/eigenvalues.csv) == 4 ]] || fail "residuals"
holds "abs($(json few/summary.json rightmost re) - 1.026033) < 1e-6"

# On a neutral spectrum nothing stands out.
expect 1 dpsbp spectrum burgers "${bare[@]}" --set form=flux --set mesh.elements=64 --rightmost 2 --restarts 1 --out none
contains "$stdout" "0 of the 2"
contains "$stderr" "no eigenvalue converged"

refuses "--rightmost K" dpsbp spectrum vortex --set mesh.elements=100 --out refused
refuses "too many for 80 unknowns" dpsbp spectrum burgers --rightmost 79 --out refused
refuses "both are 0" dpsbp spectrum burgers "${bare[@]}" --critical --out refused
refuses "leave --rightmost out" dpsbp spectrum burgers --critical --rightmost 2 --out refused
refuses "without --critical" dpsbp spectrum burgers --allow 1 --out refused
[[ ! -e refused ]] || fail "bad input made a folder"
