#!/usr/bin/env bash
# A job is redone when anything that made it changes, and only then.
source "$SOURCE/tests/support/support.sh"

mkdir -p mine/cases far
cp "$SOURCE"/specs/{equations/advection,operators/dg2,steppers/rk4}.lua mine/cases
cp "$SOURCE/specs/operators/dg3.lua" mine
for table in mine/cases/{top-1,late}.txt far/far.txt; do printf '0 1\n1 1\n' >"$table"; done
cat >mine/cases/case.lua <<'END'
local top, far = data("top-" .. 1 .. ".txt"), data("far.txt")
return {
  equation = "advection.lua", operator = "dg2.lua", kernels = "plain",
  mesh = { domain = { 0, 1 }, elements = 2 },
  initial = function(x) return { u = top(x) + far(x) + data("late.txt")(x) } end,
  time = { stop = 0.1, method = "rk4.lua" },
  output = { pictures = false },
}
END
expect 0 dpsbp run mine/cases/case.lua --data far --out mine/start
cat >mine/study.lua <<'END'
return {
  runs = {
    { name = "own", case = "cases/case.lua", set = { time = { stop = 0.2 } } },
    { name = "other", case = "cases/case.lua", set = { operator = "dg3.lua", initial = "start/final.nc" } },
  },
  show = { { table = { "totals.u.final" }, runs = "own" }, { table = { "totals.u.final" }, runs = "other" } },
}
END

# gives OWN OTHER: where the two jobs' results come from.
gives() {
  expect 0 dpsbp study mine/study.lua --data far --out out
  local found
  found="$(json out/summary.json jobs study/own) $(json out/summary.json jobs study/other)"
  [[ $found == "$*" ]] || fail "$found"
}
total_is() { holds "abs($(json out/summary.json tables "$1" columns 0 values 0) - $2) < 1e-12"; }

gives computed computed
total_is 0 3
touch mine/cases/* && echo unrelated >mine/cases/notes.txt
sed -i 's/^return {/return { title = "Renamed",/' mine/study.lua
gives kept kept

total=3
for table in mine/cases/{top-1,late}.txt far/far.txt; do
  printf '0 2\n1 2\n' >"$table"
  gives computed computed
  total_is 0 $((++total))
done
total_is 1 3
expect 0 dpsbp run mine/cases/case.lua --data far --out mine/start --overwrite
gives kept computed
total_is 1 6

# In a case that reads tables, any name of a file counts. The specs count without that.
sed -i '1d; s/u = top.*}/u = x }/' mine/cases/case.lua
gives computed computed
sed -i 's/degree = 2/degree = 4/' mine/cases/dg2.lua
gives computed kept
sed -i 's/degree = 3/degree = 5/' mine/dg3.lua
gives kept computed
sed -i 's/a = 1/a = 2/' mine/cases/advection.lua
gives computed computed
cp "$SOURCE/specs/steppers/ssprk54.lua" mine/cases/rk4.lua
gives computed computed
sed -i 's/stop = 0.2/stop = 0.3/' mine/study.lua
gives computed kept
rm out/study/own/log.txt
gives continued kept

# A table whose name only a run can know is never taken to be unchanged.
sed -i 's/u = x/u = data("top-" .. 1 .. ".txt")(x)/' mine/cases/case.lua
gives computed computed
printf '0 7\n1 7\n' >mine/cases/top-1.txt
gives computed computed
total_is 0 7
contains "$stderr" "always redone"
