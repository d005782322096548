#!/usr/bin/env bash
# Without an `exact`, the errors against a finer run are the true ones, to within its stated uncertainty.
source "$SOURCE/tests/support/support.sh"
found() { json out/summary.json comparison "$@"; }

# The linear seiche of a basin whose depth is a table. Only the check knows the solution.
mkdir tables && printf '0 1\n2 1\n' >tables/depth.txt
cat >basin.lua <<'END'
local depth = data("depth.txt")
return {
  equation = "swe2d", operator = "dg4", boundary = "wall", fixed = { b = function(x) return -depth(x) end },
  mesh = { domain = { { 0, 2 }, { 0, 1 } }, elements = { 4, 2 } },
  initial = function(x, y) return { h = 1 + 1e-7 * math.cos(3 * math.pi * x) * math.cos(math.pi * y), hu = 0, hv = 0 } end,
  time = { stop = 0.2 },
  output = { pictures = false },
}
END
exact='exact=function(x, y, t)
  return { h = 1 + 1e-7 * math.cos(3 * math.pi * x) * math.cos(math.pi * y) * math.cos(10 ^ 0.5 * math.pi * t), hu = 0, hv = 0 }
end'

compare=(dpsbp compare basin.lua --operators "fd4,dg4" --field h --threads 1 --out out --overwrite)
refuses "--data DIR" "${compare[@]}"
expect 0 "${compare[@]}" --data tables --error 1e-10 --seconds 1000
contains "$stdout" "against a run with dg4"
uncertainty=$(found reference error)
holds "0 < $uncertainty and $uncertainty <= 1e-11"
for rank in 0 1; do
  holds "$(found ranking $rank mesh elements 0) == 2 * $(found ranking $rank mesh elements 1)"
  expect 0 bash -c "$(found ranking $rank command) --set '$exact' --out alone --overwrite"
  true_error=$(json alone/summary.json l2_error h)
  holds "$true_error <= 1e-10 and abs($true_error - $(found ranking $rank error)) <= $uncertainty"
done

expect 1 "${compare[@]}" --data tables --error 1e-13 --seconds 1e-9
contains "$stderr" "cannot judge an error of 1e-13"
