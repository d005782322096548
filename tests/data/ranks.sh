#!/usr/bin/env bash
# Tables and stored states give the same bits on any number of ranks, and a fault on one rank stops all.
source "$SOURCE/tests/support/support.sh"
# shellcheck source=tests/mpi/launch.sh
source "$SOURCE/tests/mpi/launch.sh"

cp "$SOURCE/tests/data/samples/grid.txt" .
cat >c.lua <<'END'
local z = data("grid.txt")
return {
  equation = "swe2d", operator = "dg4", mesh = { domain = { { 0, 2 }, { 0, 1 } }, elements = { 4, 4 } },
  initial = function(x, y) return { h = 50 + z(x, y), hu = 0, hv = 0 } end,
  time = { stop = 1e-3 }, output = { pictures = false },
}
END
expect 0 dpsbp run c.lua --out one
expect 0 on 3 run c.lua --out three
cmp one/final.csv three/final.csv
moved=(run c.lua --overwrite --set initial=one/checkpoint.nc --set 'mesh.elements={ 5, 2 }' --set operator=dg6)
expect 0 dpsbp "${moved[@]}" --out moved-one
expect 0 on 3 "${moved[@]}" --out moved-three
cmp moved-one/final.csv moved-three/final.csv
refuses "is outside the table" on 3 run c.lua --set 'mesh.domain[2]={ 0, 1.1 }'
once "$stderr" "is outside the table"
refuses "it covers y from 0 to 1," on 3 "${moved[@]}" --set 'mesh.domain[2]={ 0, 1.1 }'
