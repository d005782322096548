#!/usr/bin/env bash
# Cases with boundaries and beds, through the commands.
source "$SOURCE/tests/support/support.sh"
quiet=(--set output.pictures=false --set output.formats=false --overwrite)

# worst FILE EXPRESSION: its largest absolute value over the rows of a table, whose columns it names.
worst() {
  /usr/bin/python3 -c 'import sys, numpy as np
t = np.genfromtxt(sys.argv[1], delimiter=",", names=True)
print(abs(eval(sys.argv[2], vars(np), {n: t[n] for n in t.dtype.names})).max())' "$@"
}

# The example of the manual runs.
# shellcheck disable=SC2016
sed -n '/^```lua/,/^```/{/```/d;p}' "$SOURCE/docs/boundaries.md" | sed '/^}/q' >manual.lua
expect 0 dpsbp run manual.lua "${quiet[@]}" --out manual
holds "abs($(json manual/summary.json totals h relative_change)) < 1e-13"
holds "abs($(json manual/summary.json totals h inflow)) > 1"
contains manual/history.csv "entropy,inflow_h,inflow_hu,inflow_hv"

# Bernoulli's law over the bump: the head's error over its slope in h is the error in h.
bernoulli='(h + 0.2 * exp(-(x - 10)**2 / 4) + 4.42**2 / 19.62 * (h**-2 - 0.25) - 2) / (1 - 4.42**2 / 9.81 / h**3)'
expect 0 dpsbp run bump "${quiet[@]}" --out bump
holds "abs($(worst bump/final.csv "$bernoulli") / 1.4e-4 - 1) < 0.04"
expect 0 dpsbp run bump "${quiet[@]}" --out bump --set operator=fd6 --set mesh.elements=1 --set mesh.nodes=81
holds "abs($(worst bump/final.csv "$bernoulli") / 5.1e-5 - 1) < 0.02"

# Still water over a slope: what the walls push with is the difference of g h^2 / 2, and the bed takes it up.
expect 0 dpsbp run bump "${quiet[@]}" --out slope --set boundary=wall --set exact=nil --set time.stop=1 \
  --set 'fixed.b=function(x) return x / 25 end' --set 'initial=function(x) return { h = 2 - x / 25, hu = 0 } end'
holds "abs($(json slope/summary.json totals hu inflow) - 9.81 * (4 - 1) / 2) < 1e-11"

# The shore follows Merian's period.
expect 0 dpsbp run seiche "${quiet[@]}" --out seiche
holds "$(worst seiche/probes.csv '(shore_h - 10) / 1e-4 - cos(pi * time * sqrt(98.1) / 1e4)') < 5e-4"

# A pulse leaves through open sides.
cat >pulse.lua <<'EOF'
return { equation = "swe1d", operator = "dg4", mesh = { domain = { 0, 1 }, elements = 16 }, boundary = "open",
  initial = function(x) return { h = 1 + 1e-3 * math.exp(-((x - 0.5) / 0.1) ^ 2), hu = 0 } end, time = { stop = 1 } }
EOF
for settings in "operator=dg4" "operator=fd6 --set mesh.elements=1 --set mesh.nodes=80"; do
  # shellcheck disable=SC2086
  expect 0 dpsbp run pulse.lua "${quiet[@]}" --out pulse --set $settings
  holds "$(worst pulse/final.csv '(h - 1) / 1e-3') < 2e-4"
  holds "abs($(json pulse/summary.json totals h inflow) / (1e-4 * sqrt(pi)) + 1) < 1e-4"
done

# Orders with exact boundaries, over a bed, on domains that the solutions do not wrap round.
converges() {
  expect 0 dpsbp converge "$@" --set boundary=exact --set output.pictures=false --overwrite --out orders
  holds "$(json orders/summary.json order h) > $(json orders/summary.json expected_order) - 0.35"
}
line=(swe1d-manufactured --set 'mesh.domain={ 0.1, 0.8 }' --set 'fixed.b=function(x) return math.sin(5 * x) / 4 end')
plane=(swe2d-manufactured --set 'mesh.domain={ { 0.1, 0.8 }, { 0, 0.6 } }' --set time.stop=0.05
  --set 'fixed.b=function(x, y) return math.sin(5 * x - 3 * y) / 4 end')
converges "${line[@]}" --levels 4
converges "${line[@]}" --levels 4 --set operator=fd4 --set mesh.elements=1 --set mesh.nodes=33
converges "${plane[@]}" --levels 3 --set operator=dg4 --set mesh.elements=3
converges "${plane[@]}" --levels 3 --set operator=fd4 --set mesh.elements=1 --set mesh.nodes=17

# Upwinded advection with inflow has no growing mode.
for spec in "$SOURCE"/specs/operators/*.lua; do
  name=$(basename "$spec" .lua)
  nodes=()
  [[ $name == dg* ]] || nodes=(--set mesh.nodes=25)
  expect 0 dpsbp spectrum advection-wave --set operator="$name" --set mesh.elements=2 "${nodes[@]}" --set kernels=plain \
    --set 'boundary={ "exact", "open" }' --set output.pictures=false --overwrite --out modes
  contains "$stdout" "Stable"
done

# An equation with a coordinate, a fixed field and a kind of its own. A side that feeds back is found unstable.
cat >own.lua <<'EOF'
return { name = "stretch", fields = { "u" }, fixed = { c = 1 },
  forms = { flux = function(q) return { u = -D(q.c * (1 + x) * q.u) } end },
  rules = { wave = function(q) return { u = U(q.c * (1 + q.x), q.u) } end },
  boundaries = { gain = { values = { "k" }, outer = function(q, _, _, _, given) return { u = given.k * q.u } end } },
  entropy = function(q) return q.u ^ 2 / 2 end, wave_speeds = function(q) return { q.c * (1 + x) } end }
EOF
cat >stretch.lua <<'EOF'
return { equation = "own.lua", operator = "dg4", mesh = { domain = { 0, 1 }, elements = 8 }, fixed = { c = 2 },
  boundary = "exact", time = { stop = 1 },
  exact = function(x, t) return { u = math.cos(math.log(1 + x) - 2 * t) / (1 + x) } end }
EOF
expect 0 dpsbp run stretch.lua "${quiet[@]}" --out stretch
holds "$(json stretch/summary.json l2_error u) < 1e-6"
holds "abs($(json stretch/summary.json totals u relative_change)) < 1e-13"
expect 0 dpsbp spectrum stretch.lua --set 'boundary={ kind = "gain", k = 3 }' --set output.pictures=false --out modes --overwrite
contains "$stdout" "Unstable"

# The same bits after a restart and on any number of threads.
wave='boundary.x={ { kind = "wave", surface = function(y, t) return 1 + y * math.sin(40 * t) / 99 end, rest = 1 }, "open" }'
for operator in "dg4 --set mesh.elements=18" "fd4 --set mesh.elements=3 --set mesh.nodes=30"; do
  # shellcheck disable=SC2206
  run=(dpsbp run seamount --set operator=$operator --set "$wave" --set output.every=0.05 --set output.history=0.02
    --set output.pictures=false --set output.formats=false)
  expect 0 "${run[@]}" --set time.stop=0.1 --threads 1 --out whole --overwrite
  expect 0 "${run[@]}" --set time.stop=0.05 --threads 2 --out parts --overwrite
  expect 0 "${run[@]}" --set time.stop=0.1 --threads 3 --out parts --restart
  cmp whole/final.csv parts/final.csv || fail "the restarted state differs"
  [[ $(tail -n 1 whole/history.csv) == "$(tail -n 1 parts/history.csv)" ]] || fail "the restarted inflows differ"
done
refuses "fixed.b: the values have changed" "${run[@]}" --out parts --restart --set fixed.b=0.1
refuses "boundary is" "${run[@]}" --out parts --restart --set boundary.y=open
refuses "at the open boundaries" "${run[@]}" --out parts --restart --set 'initial=function() return { h = 2, hu = 0, hv = 0 } end'

bad() { refuses "$1" dpsbp run seamount "${quiet[@]}" --set "$2"; }
bad 'did you mean "wall"' boundary=wal
bad "only one side is periodic" 'boundary.y={ "wall", "periodic" }'
bad "lower and the upper side" 'boundary.y={ "wall" }'
bad "name the directions" 'boundary={ "wall", "wall" }'
bad "boundary.x: this kind needs values" boundary.x=level
bad "rest" 'boundary.x={ kind = "wave", surface = 1 }'
bad "write function(y, t)" 'boundary.x.surface=function(t) return 1 + t end'
bad "write function(x, t)" 'boundary.y={ kind = "level", surface = function(x, y, t) return 1 end }'
bad "has no \`exact\`" boundary.x=exact
bad 'boundary.x[1]: outside this "wave", h is -1' boundary.x.surface=-1
bad "fixed.b: it returns a table" 'fixed.b=function() return { b = 1 } end'
bad '"bed"' fixed.bed=1
bad "need a mesh that is periodic" output.spectra=true
refuses "need a periodic mesh" dpsbp run bump "${quiet[@]}" --set output.fluxes=true
refuses "has no fixed fields" dpsbp run burgers "${quiet[@]}" --set fixed.b=1

# A value that goes wrong later is named, with the time.
expect 2 dpsbp run bump "${quiet[@]}" --set 'boundary.x[1].inward=function(t) return math.sqrt(1 - t) end'
contains "$stderr" "boundary.x[1].inward: it is NaN" "t = 1."
expect 1 dpsbp run bump "${quiet[@]}" --set 'boundary.x[2].surface=function(t) return t < 1 and 2 or -1 end'
contains "$stderr" 'boundary.x[2]: outside this "level", h is -1'
