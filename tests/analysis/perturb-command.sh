#!/bin/bash
# dpsbp perturb: the nonlinear evolution bears the linear analysis out.
source "$SOURCE/tests/support/support.sh"

scheme() { json "$1/summary.json" schemes "$2" "$3"; }
fit_matches() { holds "abs($(scheme "$1" split rate) / $2 - 1) < 0.02"; }

expect 0 dpsbp perturb burgers --set time.dt=1e-3 --out burgers
fit_matches burgers 1.026033
holds "abs($(scheme burgers flux initial_norm) - 9.3e-5) < 1e-6"
holds "$(scheme burgers flux largest_norm) < sqrt(3) * 9.3e-5"
holds "abs($(scheme burgers split final_norm) - 0.6) < 0.2"
holds "$(scheme burgers upwinded final_norm) < 1e-7"
[[ $(head -n 1 burgers/norms.csv) == time,flux,split,upwinded ]] || fail "norms.csv"
is_png burgers/norms.png

expect 0 dpsbp perturb swe1d --set operator=fd4 --set mesh.elements=6 --set mesh.nodes=16 --set time.dt=2e-4 \
  --set time.stop=4 --set 'perturb.schemes={{name="split",volume=0}}' --set output.snapshots=1 --out water
fit_matches water 1.39853
is_png water/snapshot-0000-split-hu.png

# One scheme's breakdown leaves the other's results.
expect 1 dpsbp perturb burgers --set time.dt=1e-3 --set time.stop=1 --out broken \
  --set 'perturb.schemes={{name="stiff",rule="constant",interface=1e3},{name="mild"}}'
contains "$stderr" 'scheme "stiff"'
holds "$(scheme broken mild time) == 1 and $(scheme broken stiff time) < 1"

refuses "perturb.amplitude" dpsbp perturb swe1d --set perturb.amplitude=1e3 --out large
refuses '"amplitude"' dpsbp perturb burgers --set perturb.amplitud=1 --out refused
refuses "is taken" dpsbp perturb burgers --set 'perturb.schemes={{name="a"},{name="a"}}' --out refused
refuses 'scheme "a"' dpsbp perturb burgers --set 'perturb.schemes={{name="a",form="flx"}}' --out refused
refuses "time.stop" dpsbp perturb burgers --set time.stop=0 --out refused
[[ ! -e refused ]] || fail "bad input made a folder"
