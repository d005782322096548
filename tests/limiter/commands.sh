#!/usr/bin/env bash
# The limiter in the commands: advice, records, restarts and refusals.
source "$SOURCE/tests/support/support.sh"
quiet=(--set output.pictures=false --set output.formats=false)

cat >dam.lua <<'EOF'
return { equation = "swe1d", parameters = { g = 9.81 }, operator = "dg4", mesh = { domain = { -1, 1 }, elements = 160 },
  initial = function(x) return { h = math.abs(x) < 0.5 and 1 or 0.1, hu = 0 } end, time = { stop = 0.07 } }
EOF

# A breakdown suggests it, and the run can go on with it from the checkpoint.
expect 1 dpsbp run dam.lua "${quiet[@]}" --out dam
contains "$stderr" "set limiter = true"
lacks dam/history.csv limited
expect 0 dpsbp run dam.lua "${quiet[@]}" --out dam --restart --set limiter=true
contains dam/history.csv "entropy,limited_area"
area=$(tail -n 1 dam/history.csv | sed 's/.*,//')
holds "$area > 0.001 and $area < 0.2"
expect 0 dpsbp run dam.lua "${quiet[@]}" --out dam --restart --set time.stop=0.0701
holds "$(tail -n 1 dam/history.csv | sed 's/.*,//') == 0"

# The field shows where it acts: at the shock, and not in the still water.
expect 0 dpsbp run dam.lua "${quiet[@]}" --out where --set limiter=true --set output.maxima=limited \
  --set 'output.probes={ passed = 0.6, still = 0.95 }' --set output.fields=limited
/usr/bin/python3 -c 'import numpy as np
t = np.genfromtxt("where/probes.csv", delimiter=",", names=True)
assert t["passed_limited"].max() > 0.5 and not t["still_limited"].any()'

# The same bits after a restart and on any number of threads; with dry land, a bed and friction too.
island=(--set 'fixed.b=function(x, y) return 2 * math.exp(-((x - 5) ^ 2 + y * y) / 4) end' --set parameters.manning=0.03
  --set 'initial=function(x, y) return { h = math.max(0, (x * x + y * y < 6 and 2.5 or 0.5) - 2 * math.exp(-((x - 5) ^ 2 + y * y) / 4)), hu = 0, hv = 0 } end')
same_bits() {
  local run=(dpsbp run dam-break "${quiet[@]}" --set output.snapshots=0.3 "$@")
  expect 0 "${run[@]}" --set time.stop=0.6 --threads 1 --out whole --overwrite
  expect 0 "${run[@]}" --set time.stop=0.3 --threads 2 --out parts --overwrite
  expect 0 "${run[@]}" --set time.stop=0.6 --threads 3 --out parts --restart
  cmp whole/final.csv parts/final.csv || fail "the restarted state differs"
}
same_bits --set operator=fd4 --set mesh.elements=1 --set mesh.nodes=150
same_bits --set mesh.elements=24 --set time.dt=0.002
same_bits --set mesh.elements=24 --set operator=dg3 "${island[@]}"

refuses "Finite differences cannot have dry land: use a DG operator" \
  dpsbp run dam-break "${island[@]}" --set operator=fd4 --set mesh.elements=2 --set mesh.nodes=20
refuses "Dry land needs limiter = true" dpsbp run run-up --set limiter=false
refuses "preserves strong stability" dpsbp run dam.lua --set limiter=true --set time.method=rk4
refuses "parameters.film" dpsbp run dam.lua --set parameters.film=1e-3
refuses "limited" dpsbp run dam.lua --set output.fields=limited

# A given step that is too long for it is never silent.
expect 0 dpsbp run dam.lua "${quiet[@]}" --out long --set limiter=true --set time.dt=3e-4
contains "$stderr" "past the limiter's bound"
expect 0 dpsbp run dam.lua "${quiet[@]}" --out courant --set limiter=true --set time.cfl=2
lacks "$stderr" "past the limiter's bound"

expect 0 dpsbp spectrum swe1d --set limiter=true --set output.pictures=false
contains "$stderr" "without the limiter"
