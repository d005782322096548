#!/usr/bin/env bash
# dpsbp compare: what it names reaches the error when run on its own, and a coarser mesh does not. No check here
# depends on how fast anything is: --seconds is out of reach wherever a run must not be cut short.
source "$SOURCE/tests/support/support.sh"
found() { json out/summary.json comparison "$@"; }
compare() { dpsbp compare "$@" --out out --overwrite --threads 1; }

# alone RANK [OPTION]...: runs one of the ranking by its own command.
alone() { expect 0 bash -c "$(found ranking "$1" command) ${*:2} --set output.pictures=false --out alone --overwrite"; }

expect 0 compare advection-wave --operators dg4,fd6 --error 1e-6 --seconds 1000 --set 'output.snapshots={0.3}'
contains "$stdout" "The cheapest is $(found ranking 0 operator):" "$(found ranking 0 command)"
holds "$(found ranking 0 seconds) <= $(found ranking 1 seconds)"
for rank in 0 1; do
  alone $rank
  holds "$(json alone/summary.json l2_error u) == $(found ranking $rank error) and $(found ranking $rank error) <= 1e-6"
  holds "$(json alone/summary.json steps) == $(found ranking $rank steps)"
  least=$(/usr/bin/python3 -c 'import json, sys
runs = [r for r in json.load(open("out/summary.json"))["comparison"]["runs"] if r["operator"] == sys.argv[1]]
mesh = next(r for r in runs if r["error"] <= 1e-6)["mesh"]
print(mesh["elements"][0] if sys.argv[1] == "dg4" else mesh["nodes"])' "$(found ranking $rank operator)")
  key=$([[ $(found ranking $rank operator) == dg4 ]] && echo elements || echo nodes)
  alone $rank --set "mesh.$key=$((least * 9 / 10))" --set time.tolerance=1e-12
  holds "$(json alone/summary.json l2_error u) > 1e-6"
done
if command -v gnuplot >/dev/null; then is_png out/cost.png; fi

# The files have the keys and the columns of the stored sample.
sample=$SOURCE/tests/compare/version-1
keys() { grep -o '^ *"[a-z_0-9]*":' "$1" | sort -u; }
diff <(keys out/summary.json) <(keys "$sample/summary.json")
diff <(head -n 1 out/cost.csv) <(head -n 1 "$sample/cost.csv")
holds "$(found format_version) == $(json "$sample/summary.json" comparison format_version)"

# A pulse that slips between the nodes of coarse meshes does not make those look exact.
expect 0 compare advection-wave --operators dg4 --error 1e-2 --seconds 1000 --set mesh.elements=100 --set time.stop=1e-3 \
  --set 'exact=function(x, t) return { u = math.exp(-((x - t - 0.3) / 0.002) ^ 2) } end'
holds "$(found runs 0 error) < 1e-2 and $(found ranking 0 nodes) > 100"

# A compiler that sleeps adds that much to the command, and nothing to the seconds that it reports.
printf '#!/bin/sh\nsleep 2\nexec cc "$@"\n' >slow-cc && chmod +x slow-cc
started=$EPOCHREALTIME
CC=$PWD/slow-cc XDG_CACHE_HOME=$PWD/cache expect 0 compare advection-wave --operators dg2 --error 1e-2 --seconds 1000
holds "$EPOCHREALTIME - $started - $(awk -F, 'NR > 1 { sum += $8 } END { print sum }' out/cost.csv) >= 2"
[[ $(found ranking 0 kernels) != plain ]] || fail "no kernel was made"

# The case's own step would not follow the mesh. The user's is kept.
expect 0 compare burgers --operators dg4 --set time.stop=0.01 --seconds 1e-9 --set output.pictures=false
contains "$stderr" "time.dt gives way"
expect 0 compare advection-wave --operators dg4 --set time.dt=1e-3 --seconds 1e-9 --clock processor
holds "$(found runs 0 steps) == 1000 and $(found runs 0 seconds) == $(found runs 0 processor_seconds)"

expect 1 compare advection-wave --operators dg4 --error 1e-12 --seconds 1e-9
contains "$stderr" "no operator reached"
refuses "already holds results" dpsbp compare advection-wave --operators dg4 --out out
rm -r out
refuses '--operators: unknown operator "df4"' compare advection-wave --operators dg4,df4
refuses "--operators: dg4 is there twice" compare advection-wave --operators 'dg4, dg4'
refuses "--operators: name 1 to" compare advection-wave --operators ,
refuses "--operators" compare advection-wave
refuses "--error: give a number above 0" compare advection-wave --operators dg4 --error 0
refuses '--field: unknown field "h"' compare advection-wave --operators dg4 --field h
refuses "time above 0" compare advection-wave --operators dg4 --set time.stop=0
refuses 'with dg4: ' compare advection-wave --operators dg4 --set form=other
[[ ! -e out ]] || fail "bad input made a folder"
