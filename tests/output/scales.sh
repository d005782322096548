#!/usr/bin/env bash
# The scales of pictures: shared where they are compared, set by a case, legible, and blind to round-off.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"
command -v gnuplot >/dev/null || skip "no gnuplot"

# Most checks read the scripts, and do without gnuplot's time.
blind() { PATH=$BIN dpsbp "$@"; }
scale() { grep -E '^(eval (sequential|diverging|grey)|set (cb|y)range)' "$1"; }
one_scale() {
  local first=$1 script
  for script; do [[ $(scale "$script") == "$(scale "$first")" ]] || fail "$script and $first differ in scale"; done
}
# spans SCRIPT AXIS CONDITION: on the ends, `lower` and `upper`, of the axis.
spans() {
  holds "(function(lower, upper) return $3 end)($(sed -n "s/^set $2range \[\(.*\):\(.*\)\]/\1, \2/p" "$1"))"
}
# The labels that gnuplot draws, one a line.
labels() {
  sed -e 's/^set terminal pngcairo/set terminal svg/' -e '/^set output/d' "$1" | (cd "${1%/*}" && gnuplot) |
    sed -n 's|.*<text[^>]*>\(<tspan[^>]*>\)\? *\([^<]*\)<.*|\2|p'
}

# A wave that starts from rest, so that the momentum's range grows from nothing.
cat >swell.lua <<'END'
return {
  equation = "swe2d",
  operator = "dg4",
  mesh = { domain = { { 0, 4 }, { 0, 1 } }, elements = { 4, 1 } },
  initial = function(x) return { h = 1 + 0.01 * math.cos(math.pi * x / 2), hu = 0, hv = 0 } end,
  time = { stop = 1, dt = 0.01 },
  output = { snapshots = { 0, 0.1, 0.5 }, pictures = "hu" },
}
END
expect 0 dpsbp run swell.lua --out whole
one_scale whole/*-hu.gp
spans whole/snapshot-0000-hu.gp cb "lower == -upper and abs(upper - 0.01) < 3e-4"
cp whole/snapshot-0001-hu.png drawn.png
(cd whole && gnuplot snapshot-0001-hu.gp)
cmp drawn.png whole/snapshot-0001-hu.png || fail "an early frame was not drawn again"

expect 0 dpsbp run swell.lua --out parts --set time.stop=0.2
spans parts/snapshot-0000-hu.gp cb "upper < 0.004"
expect 0 dpsbp run swell.lua --out parts --restart
same whole parts snapshot-000{0,1,2}-hu.png final-hu.png

# A case's choices hold for all frames, those before a restart too.
expect 0 blind run swell.lua --out chosen --set time.stop=0.2
expect 0 blind run swell.lua --out chosen --restart --set 'output.ranges.hu={ -1, 3 }' --set output.palettes.hu=grey
one_scale chosen/*-hu.gp
contains chosen/snapshot-0000-hu.gp "eval grey" "set cbrange [-1:3]"
expect 0 blind run line.lua --out curve --set output.pictures=true --set 'output.ranges.u={ 0, 5 }'
contains curve/final-u.gp "set yrange [0:5]"
refuses "output.ranges.u: 2 is not below 1" dpsbp run line.lua --set 'output.ranges.u={ 2, 1 }'
refuses "output.ranges" dpsbp run line.lua --set 'output.ranges.v={ 0, 1 }'
refuses '"diverging"' dpsbp run line.lua --set output.palettes.u=divergent

# Curves, spectra and fluxes share their ranges too, and so do the schemes of perturb.
expect 0 blind run line.lua --out curves --set output.pictures=u --set output.fluxes=true --set time.stop=0.4 \
  --set output.spectra=true --set 'output.snapshots={ 0, 0.2 }'
for what in u fluxes-u energy-spectrum; do one_scale curves/{snapshot-000?,final}-"$what".gp; done
expect 0 blind perturb line.lua --out schemes --set output.pictures=u --set 'output.snapshots={ 0.05, 0.1 }'
one_scale schemes/snapshot-000[01]-{flux,split,upwinded}-u.gp

# The second curve of a 1D picture is `exact`, for a derived quantity too. The computed one lags behind it.
expect 0 blind run line.lua --out exact --set output.pictures=entropy --set 'initial=function() return { u = 1 } end' \
  --set 'exact=function(_, t) return { u = 1 + 10 * t } end'
contains exact/final-entropy.gp "title 'exact'"
[[ $(awk 'NF { printf "%.6f\n", $2 }' exact/final-entropy.dat | uniq | xargs) == "0.500000 2.000000" ]] || fail "exact"

# Still water, to the last bit or two. A ripple of 1e-9 is no round-off, though its momentum is as small.
still='initial=function(x, y) return { h = 3 * (math.sin(x + y) ^ 2 + math.cos(x + y) ^ 2), hu = 0, hv = 0 } end'
expect 0 blind run plane.lua --out still --set "$still" --set 'output.pictures={ "h", "hu", "vorticity" }'
for field in h hu vorticity; do contains "still/final-$field.gp" "constant to round-off"; done
spans still/final-h.gp cb "upper - lower > 0.05"
spans still/final-hu.gp cb "upper > 1e-12"
ripple='initial=function(x) return { h = 3 + 1e-9 * math.sin(math.pi * x), hu = 0, hv = 0 } end'
expect 0 blind run plane.lua --out ripple --set "$ripple" --set 'output.pictures={ "h", "hu" }'
for field in h hu; do lacks "ripple/final-$field.gp" "round-off"; done
spans ripple/final-h.gp cb "upper - lower < 3e-9"
contains ripple/final-h.gp float64

# Without rotation the three conserved totals are constant, and only the entropy changes.
expect 0 blind run plane.lua --out totals --set parameters.f=0 --set output.pictures=h
flat=$(sed -n 's/^set yrange \[-\(.*\):\(.*\)\]/\1 \2/p' totals/history.gp | awk '{ print ($1 == $2 && $2 > 1e-13) }' | xargs)
[[ $flat == "1 1 1 0" ]] || fail "flat panels of the history: $flat"
contains totals/history.gp "constant to round-off"

# Measuring round-off, and drawing `exact`, leave the solver as it was.
automatic=(--set "$ripple" --set time.dt=nil --set 'output.snapshots={ 0, 0.03, 0.06 }')
expect 0 blind run plane.lua --out seen "${automatic[@]}" --set output.pictures=true
expect 0 blind run plane.lua --out unseen "${automatic[@]}"
same seen unseen final.csv history.csv
expect 0 blind run advection-wave --out seen --overwrite --set 'output.snapshots={ 0, 0.3 }'
expect 0 blind run advection-wave --out unseen --overwrite --set 'output.snapshots={ 0, 0.3 }' --set output.pictures=false
same seen unseen final.csv history.csv

# Small variations on large values, along every axis.
expect 0 blind run plane.lua --out far --set 'mesh.domain={ { 7e6, 7e6 + 2 }, { -3e7, -3e7 + 3 } }' --set time.stop=0 \
  --set 'initial=function(x) return { h = 4000 + 1e-5 * (x - 7e6), hu = 0, hv = 0 } end' --set output.pictures=h
labels far/final-h.gp >labels.txt
contains labels.txt "x − 7000000" "y + 30000000" "value − 4000" 1.5 2.5 1e-05
expect 0 blind run line.lua --out far --overwrite --set 'mesh.domain={ 7e6, 7e6 + 2 }' --set time.stop=0 \
  --set 'initial=function(x) return { u = 4000 + 1e-5 * (x - 7e6) } end' --set output.pictures=u
labels far/final-u.gp >labels.txt
contains labels.txt "x − 7000000" "value − 4000" 1.5 1e-05

expect 0 blind converge advection-wave --out study --levels 2 --set operator=dg5
contains study/convergence.gp "advection with dg5" "expected order 5" \
  "u: order $(printf %.2f "$(json study/summary.json order u)")"

for command in run converge "spectrum --critical" perturb; do
  # shellcheck disable=SC2086
  expect 0 dpsbp $command burgers-smooth --out "none/$command" --set output.pictures=false --set mesh.elements=4 \
    --set output.fluxes=true --set output.spectra=true --set output.snapshots=0.01
done
[[ -z $(find none -name '*.png' -o -name '*.gp' -o -name '*.dat') ]] || fail "pictures: $(find none -name '*.gp')"
