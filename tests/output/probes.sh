#!/usr/bin/env bash
# Probes and maxima have the right values, and change nothing else.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"
# shellcheck source=tests/output/watched.sh
source "$SOURCE/tests/output/watched.sh"

# A wave passes a probe, and leaves its crest everywhere.
wave=(dpsbp run advection-wave --set operator=dg6 --set mesh.elements=8 --set 'time={ stop = 1, dt = 1e-3 }')
expect 0 "${wave[@]}" --out wave --set 'output={ probes = { p = 0.3, q = { 1 } }, maxima = "u", snapshots = false }'
[[ $(head -n 1 wave/probes.csv) == time,p_u,q_u && $(wc -l <wave/probes.csv) == 1002 ]] || fail "wrong shape"
awk -F, 'NR > 1 { pi = atan2(0, -1); if (($2 - sin(2 * pi * (0.3 - $1))) ^ 2 + ($3 + sin(2 * pi * $1)) ^ 2 > 1e-12) exit 1 }' \
  wave/probes.csv || fail "the probes miss the wave"
holds "abs($(json wave/summary.json maxima u value) - 1) < 1e-5"
contains "$stdout" "Largest u: "
contains wave/final.vtr 'Name="max_u"'
contains wave/probes.gp "title 'p'" "title 'q'"
[[ -f wave/final-max_u.gp ]] || fail "the maximum is not pictured"
if command -v gnuplot >/dev/null; then is_png wave/probes.png; fi

expect 0 "${wave[@]}" --out long --set time.stop=0 --set "output.probes={ ['a' .. ('é'):rep(45) .. 'z'] = 0 }"
contains long/probes.gp "title 'aééééé…éééééz'"
lacks "$stderr" "a picture is missing"

# Thinning keeps the first step past each multiple, and the last.
expect 0 "${wave[@]}" --out thin --set 'output={ probes = { p = 0.3, q = 1 }, probe_every = 0.3, pictures = false }'
sed -n '1,2p; 302p; 602p; 902p; $p' wave/probes.csv | cmp - thin/probes.csv || fail "wrong rows"
[[ ! -e thin/probes.gp ]] || fail "a picture was not asked for"

# Neither they nor threads change a bit, however the step is chosen.
for step in dt=1e-3 cfl=0.3 tolerance=1e-6; do
  for operator in dg4 'fd4 --set mesh.nodes=11'; do
    read -ra words <<<"--set operator=$operator --set mesh.elements=13 --set time={stop=0.02,$step} --overwrite"
    expect 0 dpsbp run plane.lua --out bare "${words[@]}"
    expect 0 dpsbp run watched.lua --out one "${words[@]}" --threads 1
    expect 0 dpsbp run watched.lua --out two "${words[@]}" --threads 2
    same bare one final.csv history.csv
    same one two probes.csv final.vtr
    contains "$stdout" "2 threads"
  done
done

# Only a field with terms is slow, and a note says so.
large=(dpsbp run watched.lua --out large --overwrite --set time.stop=0 --set operator=fd4 --set mesh.elements=1 --set mesh.nodes=101)
expect 0 "${large[@]}"
contains "$stderr" "note: output.probes" "note: output.maxima"
expect 0 "${large[@]}" --set output.fields=speed --set output.maxima=speed
lacks "$stderr" note

# A breakdown leaves every step up to the last valid one, once.
expect 1 dpsbp run swe1d --out dam --set 'upwind={}' --set time.dt=5e-6 --set 'output={ probes = { p = 0.5 }, maxima = "h" }' \
  --set 'initial=function(x) return { h = x < 0.5 and 100 or 1, hu = 0 } end'
holds "$(wc -l <dam/probes.csv) == $(json dam/summary.json steps) + 2"
holds "$(tail -n 1 dam/probes.csv | cut -d, -f1) == $(json dam/summary.json time)"
holds "$(json dam/summary.json maxima h value) > 100"
[[ -f dam/probes.gp && -f dam/last-valid-max_h.gp ]] || fail "pictures are missing"

bad() { refuses "$1" dpsbp run plane.lua --out bad --set "output.probes=$2" "${@:3}"; }
bad "plane.lua: output.probes.g: y = 2.5 is outside the domain, which runs from -1 to 2" '{ g = { 1, 2.5 } }'
bad "x = -1e-09 is outside" '{ g = { -1e-9, 0 } }'
for point in 1 '{ 1 }' '{ 1, 1, 1 }' '{ x = 1, y = 1 }'; do bad "give { x, y }" "{ g = $point }"; done
bad "output.probes.g[1]" '{ g = { 0 / 0, 1 } }'
bad "needs a name" '{ { 1, 1 } }'
for name in '' 'a\n' '\xff'; do bad "printable" "{ ['$name'] = { 1, 1 } }"; done
bad "output.probes" '{ ["a\0b"] = { 1, 1 } }'
bad "too long" '{ [("a"):rep(96)] = { 1, 1 } }'
bad '"g" and "g_absolute" would both have a column "g_absolute_vorticity"' '{ g = { 1, 1 }, g_absolute = { 0, 0 } }' \
  --set 'output.fields={ "vorticity", "absolute_vorticity" }'
bad "would both have" "{ ['=a'] = { 1, 1 }, [\"'=a\"] = { 0, 0 } }"
bad "output.probe_every" false --set output.probe_every=0
bad 'did you mean "speed"' false --set output.maxima=sped
sed 's/transport_speed/max_u/' "$SOURCE/specs/equations/burgers.lua" >clash.lua
refuses "would be called max_u" dpsbp run line.lua --out bad --set 'equation="./clash.lua"' --set output.maxima=u
[[ ! -e bad ]] || fail "a refusal made a folder"

# On every layout, against the fields of each step.
need_python netCDF4
each=(dpsbp run watched.lua --set time.stop=0.012 --set output.every=2e-3 --set output.formats=netcdf)
expect 0 "${each[@]}" --out packs
expect 0 "${each[@]}" --out plain --set kernels=plain
expect 0 "${each[@]}" --out narrow --set kernels=portable --set operator=fd4 --set mesh.nodes=13
expect 0 "${each[@]}" --out tiles --set operator=fd6 --set mesh.nodes=83 --set mesh.elements=1 --threads 2
/usr/bin/python3 "$SOURCE/tests/output/watched.py" packs plain narrow tiles
/usr/bin/python3 -c 'import netCDF4; assert netCDF4.Dataset("packs/final.nc")["max_hu"].units == "m2 s-1"'
