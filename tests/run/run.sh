#!/usr/bin/env bash
# What a run writes and prints.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

# The last step lands on the stop time, and nothing but results is printed off a terminal.
expect 0 dpsbp run plane.lua --set time.stop=0.101
[[ ! -s $stderr ]] || fail "a run printed to standard error: $(cat "$stderr")"
contains "$stdout" "51 steps" "entropy rate" "ns per node and stage" "results/plane"
cd results/plane
[[ $(json summary.json steps) == 51 && $(json summary.json time) == 0.101 ]] || fail "wrong steps or time"
[[ $(json summary.json status) == finished ]] || fail "wrong status"
holds "$(json summary.json ns_per_node_stage) > 0"
holds "abs($(json summary.json totals h final) - 12) < 1e-13"
holds "$(json summary.json entropy_rate) < 0 and $(json summary.json totals entropy relative_change) < 0"
lacks summary.json l2_error
[[ $(head -n 1 history.csv) == time,h,hu,hv,entropy ]] || fail "wrong header of history.csv"
[[ $(cut -d, -f1 history.csv | sed -n '2p;$p' | xargs) == "0 0.10100000000000001" ]] || fail "wrong times"
[[ $(head -n 1 final.csv) == x,y,h,hu,hv && $(wc -l <final.csv) == 376 ]] || fail "wrong shape of final.csv"
[[ $(cut -d, -f1,2 final.csv | sed -n '2p;6,7p;26p;$p' | xargs) == \
  "0,-1 0.40000000000000002,-1 0.40000000000000002,-1 2,-1 2,2" ]] || fail "wrong nodes in final.csv"
cd ../..

# The history has no say in the result.
expect 0 dpsbp run line.lua --out sparse --set time.dt=nil
expect 0 dpsbp run line.lua --out dense --set time.dt=nil --set output.history=1e-9
same sparse dense final.csv
(($(wc -l <dense/history.csv) == $(json dense/summary.json steps) + 2)) || fail "a row is missing"

# The error of a wave against its opposite is twice its norm, the root of 2.
expect 0 dpsbp run advection-wave --out opposite --set output.pictures=false --set mesh.elements=16 \
  --set 'initial=function(x) return { u = -math.sin(2 * math.pi * x) } end'
holds "abs($(json opposite/summary.json l2_error u) - sqrt(2)) < 1e-6"
contains "$stdout" "L2 error"

# The paper's step, and the mean depth of its jets: 10 km less half the drop across a jet.
expect 0 dpsbp run shear-instability --out shear --set mesh.elements=16 --set time.stop=1000 \
  --set 'output={ pictures = false, snapshots = false }'
holds "abs($(json shear/summary.json dt) / 4 - 106.19) < 0.005"
holds "abs($(json shear/summary.json totals h final) / (2 * pi * 6371.22e3) ^ 2 - (1e4 - 584.04 + 0.628)) < 0.5"
expect 0 dpsbp run turbulence --out eddies --set mesh.elements=8 --set time.stop=0.05 --set output.pictures=false
[[ $(head -n 1 eddies/history.csv) == time,h,hu,hv,entropy,enstrophy ]] || fail "no enstrophy in the history"

expect 0 dpsbp list
contains "$stdout" dg6 fd4 swe2d vorticity lax-friedrichs "g = " shear-instability "opposed jets"
for command in run converge list; do
  expect 0 dpsbp "$command" --help
  contains "$stdout" "dpsbp $command"
done

# On a terminal there is a bar. The run would take hours, and is stopped once the bar shows.
/usr/bin/python3 - <<'END' || fail "no progress bar"
import os, pty, subprocess
reader, terminal = pty.openpty()
run = subprocess.Popen("dpsbp run line.lua --out bar --set time.stop=1e7".split(), stderr=terminal)
os.close(terminal)
seen = b""
while b" left" not in seen:
    seen += os.read(reader, 100)
run.terminate()
assert run.wait() == 143 and b"line [" in seen
END
