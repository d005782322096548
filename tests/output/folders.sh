#!/usr/bin/env bash
# Results are replaced only on request, and other files never.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

mkdir out
echo mine | tee out/notes.txt out/final-figure.png >/dev/null
expect 0 env PATH="$BIN" dpsbp run plane.lua --out out --set 'output={ snapshots = { 0, 0.05 }, pictures = "h" }'
cp -r out copy
refuses "--overwrite or --restart" dpsbp run line.lua --out out
refuses "--overwrite" dpsbp converge advection-wave --out out
diff -r out copy || fail "a refusal changed the results"

expect 0 dpsbp run line.lua --out out/ --overwrite --set output.formats=false
[[ $(cd out && LC_ALL=C && echo *) == "checkpoint.nc final-figure.png final.csv history.csv notes.txt summary.json" ]] ||
  fail "wrong files after --overwrite: $(ls out)"

# One run at a time has a folder.
dpsbp run line.lua --out busy --set time.stop=1e7 2>/dev/null &
await test -f busy/history.csv
status=0
dpsbp run line.lua --out busy --overwrite 2>"$stderr" || status=$?
kill $!
wait $! || true
((status == 2)) || fail "two runs shared a folder"
contains "$stderr" "in use"

refuses "--out" dpsbp run line.lua --out ""
