#!/usr/bin/env bash
# The files of the Monai valley benchmark load as they are published.
source "$SOURCE/tests/support/support.sh"
need_reference ../data/monai/depth.txt
folder=$REFERENCE/../data/monai

read -r x y z < <(sed -n 50000p "$folder/depth.txt")
read -r t level < <(sed -n 300p "$folder/wave.txt")
cat >monai.lua <<END
local depth, wave = data("depth.txt"), data("wave.txt")
assert(depth($x, $y) == $z and wave($t) == $level)
return {
  equation = "swe2d", operator = "dg4", mesh = { domain = { { 0, 5.488 }, { 0, 3.402 } }, elements = 8 },
  initial = function(x, y) return { h = 1 + depth(x, y), hu = 0, hv = 0 } end,
  source = function(x, y, t) return { h = wave(t) * depth(x, y), hu = 0, hv = 0 } end,
  time = { stop = 0.01 }, output = { pictures = false },
}
END
expect 0 dpsbp run monai.lua --data "$folder" --out out
[[ $(json out/summary.json source) == compiled ]] || fail "the source is not compiled"
