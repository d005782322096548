#!/usr/bin/env bash
# Whatever fails on one rank ends all of them, with one message.
# shellcheck source=tests/mpi/launch.sh
source "$SOURCE/tests/mpi/launch.sh"

# ends STATUS TEXT ARGUMENT...
ends() {
  local status=$1 text=$2
  shift 2
  expect "$status" on 3 "$@"
  once "$stderr" "dpsbp: "
  once "$stderr" "$text"
}

ends 2 "without mpirun" list
ends 2 "ranks" run line.lua --set mesh.elements=2

# Only the last rank has nodes beyond x = 0.9.
ends 2 "far right" run line.lua --set 'initial=function(x) assert(x < 0.9, "far right") return { u = 1 } end'
ends 2 "too late" run line.lua --out late \
  --set 'source=function(x, t) assert(x < 0.9 or t < 0.05, "too late") return { u = 0 } end'
ends 1 "u is" run line.lua --out broken \
  --set 'source=function(x, t) return { u = x > 0.9 and t > 0.05 and 1e300 or 0 } end'

# Only rank 0 has the files.
ends 2 "--overwrite" run line.lua --out late
ends 2 "mesh.elements is" run line.lua --out late --restart --set mesh.elements=9
mkdir -p blocked/snapshot-0000.vtr
cp late/checkpoint.nc blocked
ends 2 "snapshot-0000.vtr" run line.lua --out blocked --restart

# A signal to one rank is a checkpoint for all.
endless=(run line.lua --out signalled --set time.stop=1e7)
# shellcheck disable=SC2016
timeout 120 "$MPIEXEC" -n 2 dpsbp "${endless[@]}" : -n 1 bash -c 'echo $$ >pid && exec dpsbp "$@"' - "${endless[@]}" \
  </dev/null 2>"$stderr" &
await test -f signalled/series.pvd
kill -TERM "$(cat pid)"
status=0
wait $! || status=$?
((status == 143)) || fail "status $status after SIGTERM"
once "$stderr" "interrupted at"
expect 0 dpsbp run line.lua --out signalled --restart --set "time.stop=$(json signalled/summary.json time)"
