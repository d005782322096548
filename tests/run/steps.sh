#!/usr/bin/env bash
# What a run says of its steps, and what it leaves when it breaks down.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

# The figures are those of the methods' authors.
expect 0 dpsbp-gen derive ssprk104
contains "$stdout" "SSP coefficient  6.000" "real axis        13.917" "10 stages in 4 arrays"
expect 0 dpsbp-gen audit ssprk54 --out region
contains "$stdout" "SSP coefficient  1.508" "real axis        5.331"
expect 0 dpsbp-gen derive rk4
contains "$stdout" "SSP coefficient  0.000" "real axis        2.785" "imaginary axis   2.828"
sed 's|7 / 32|7 / 33|' "$SOURCE/specs/steppers/rk4.lua" >wrong.lua
expect 1 dpsbp-gen emit dg1 wrong.lua -o code
contains "$stderr" wrong.lua "a condition of order 2 fails"
refuses "time.method: wrong.lua" dpsbp run line.lua --set time.method=wrong.lua
echo 'return { order = 1, a = {}, b = { 1 } }' >euler.lua
refuses "has no embedded solution" dpsbp run advection-wave --set time.method=euler.lua
expect 0 dpsbp run line.lua --set time.method=euler.lua --out euler
[[ $(json euler/summary.json method) == euler ]] || fail "the method is not named"
expect 0 dpsbp list
contains "$stdout" ssprk54 ssprk104 rk4
refuses "dt and tolerance both set the step" dpsbp run line.lua --set 'time={ stop = 1, dt = 1, tolerance = 1e-3 }'
refuses "time.tolerance: 1e-20 is out of range" dpsbp run line.lua --set time.tolerance=1e-20

# Times that differ by round-off are one time.
expect 0 dpsbp run advection-wave --out frames --set 'time={ stop = 0.9, dt = 0.01 }' \
  --set 'output={ snapshots = { 0, 0.1 * 3, 0.3, 2 * 0.3, 3 * 0.3 }, pictures = false }'
[[ $(json frames/summary.json steps) == 90 && $(grep -c timestep frames/series.pvd) == 4 ]] || fail "a sliver of a step"

# The step that the warning offers is stable, and one a tenth longer is not.
wave=(dpsbp run advection-wave --overwrite --out wave --set output.pictures=false)
expect 1 "${wave[@]}" --set time.dt=0.5 --set time.stop=25
contains "$stderr" "warning: the step 0.5 is past the stability limit" "the total of entropy is inf" "try a smaller step"
stable=$(json wave/summary.json largest_stable_dt)
expect 0 "${wave[@]}" --set "time.dt=$stable" --set time.stop=200
lacks "$stderr" warning
expect 1 "${wave[@]}" --set "time.dt=1.1*$stable" --set time.stop=200
contains "$stderr" warning
expect 0 "${wave[@]}" --set time.cfl=5
contains "$stderr" warning "(cfl = 1.4"
expect 1 "${wave[@]}" --set 'initial=function() return { u = 0 } end' --set 'exact=function() return { u = 1e200 } end'
contains "$stderr" "the error of u is inf"

# A depth below 0 makes NaN of all around it within the step. The message has the cause, and the files the state before.
dam=(dpsbp run swe1d --set 'upwind={}' --set 'initial=function(x) return { h = x < 0.5 and 100 or 1, hu = 0 } end')
expect 1 "${dam[@]}" --out dam --set time.dt=5e-6
contains "$stderr" "h is -" "must be positive" "a jump" "dam/last-valid"
lacks "$stderr" "more upwinding"
[[ -f dam/last-valid.nc && -f dam/last-valid-h.gp && ! -e dam/final.csv ]] || fail "wrong files: $(ls dam)"
expect 0 "${dam[@]}" --out before --set time.dt=5e-6 --set "time.stop=$(json dam/summary.json time)" --set output.pictures=false
near dam/last-valid.csv before/final.csv
expect 1 "${dam[@]}" --out automatic --set 'time={ stop = 1 }' --set upwind.interface=0 --set output.pictures=false
contains "$stderr" "h is " "more upwinding"
lacks "$stderr" "smaller step"

# Places far from the origin are told apart.
expect 2 dpsbp run line.lua --set 'mesh.domain={ 5500000, 5500004 }' --set 'initial=function(x) return { u = math.sqrt(5500002.2 - x) } end'
contains "$stderr" "x = 5500002.25"

# What a rule took from the start is in the checkpoint, and a restart leaves no stale result.
optimal=(dpsbp run line.lua --set upwind.rule=optimal)
expect 0 "${optimal[@]}" --out whole --set time.stop=0.2 --set 'output.snapshots={ 0, 0.1 }'
expect 0 "${optimal[@]}" --out parts --set output.pictures=u
expect 0 "${optimal[@]}" --out parts --restart --set time.stop=0.2 --set 'initial=function() return { u = 1 } end' \
  --set output.formats=netcdf
same whole parts final.csv
[[ $(cd parts && echo final* history* series*) == "final.csv final.nc history.csv series*" ]] || fail "stale: $(ls parts)"
expect 0 "${optimal[@]}" --out parts --restart --set time.stop=0.2 --set output.csv=false
[[ ! -e parts/final.csv ]] || fail "final.csv is still written"
