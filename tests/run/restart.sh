#!/usr/bin/env bash
# A run that is stopped in any way goes on to the same bits.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

# The step is automatic and the rule takes a value from the initial state, so both must survive too.
# The source is zero, and slow from a given time on, so that no signal comes too late.
long=(dpsbp run line.lua --set 'time={ stop = 40 }' --set upwind.rule=optimal
  --set 'output={ pictures = false, snapshots = { 0, 0.5, 39 }, checkpoint = 0.002, history = 0.05 }')
files=(final.csv history.csv series.pvd snapshot-0001.vtr snapshot-0002.vtr)
source_of() { echo "source=function(_, t) for _ = 1, t > $1 and 1e5 or 0 do end return { u = 0 } end"; }
expect 0 "${long[@]}" --out whole --set "$(source_of 99)"

# stop_with SIGNAL STATUS ROWS OPTION...: sends the signal once the history has that many rows.
stop_with() {
  local signal=$1 wanted=$2 rows=$3 status=0
  shift 3
  "${long[@]}" --out parts --set "$(source_of 30)" "$@" >"$stdout" 2>"$stderr" &
  await test -f parts/history.csv
  await has_rows parts/history.csv "$rows"
  kill "-$signal" $!
  wait $! 2>/dev/null || status=$?
  ((status == wanted)) || fail "status $status after SIG$signal: $(cat "$stderr")"
}
rows_and_one() { wc -l <parts/history.csv; }

stop_with INT 130 3
contains "$stderr" "interrupted at t = " "--restart"
[[ $(json parts/summary.json status) == interrupted && ! -e parts/final.csv ]] || fail "it seems finished"
stop_with TERM 143 "$(rows_and_one)" --restart
for _ in 1 2 3 4 5; do stop_with KILL 137 "$(rows_and_one)" --restart; done
expect 0 "${long[@]}" --out parts --set "$(source_of 99)" --restart
same whole parts "${files[@]}"
[[ -z $(find parts -name '*.part') ]] || fail "drafts were left behind"

# A finished run can be lengthened, on another number of threads too.
wide=(dpsbp run plane.lua --set mesh.elements=12 --set time.dt=0.001953125 --set output.history=0.015625)
expect 0 "${wide[@]}" --out once --set time.stop=0.0625 --threads 1
expect 0 "${wide[@]}" --out twice --set time.stop=0.03125 --threads 1
expect 0 "${wide[@]}" --out twice --set time.stop=0.0625 --threads 2 --restart
same once twice final.csv history.csv
expect 0 "${wide[@]}" --out twice --set time.stop=0.0625 --restart
same once twice final.csv history.csv

# Another problem is refused by name, and nothing is touched.
expect 0 dpsbp run plane.lua --out kept
cp -r kept copy
again=(dpsbp run plane.lua --out kept --restart)
refuses "mesh.elements is [5, 3] in the checkpoint and [3, 5] in the case" "${again[@]}" --set 'mesh.elements={3,5}'
refuses "mesh.domain is" "${again[@]}" --set 'mesh.domain[1]={0,4}'
refuses 'operator is "dg4" in the checkpoint and "dg5"' "${again[@]}" --set operator=dg5
refuses "parameters is" "${again[@]}" --set parameters.g=1
refuses "output.totals is" "${again[@]}" --set output.totals=enstrophy
refuses 'equation is "swe2d" in the checkpoint and "burgers"' dpsbp run line.lua --out kept --restart
refuses "past time.stop" "${again[@]}" --set time.stop=0.05
refuses "choose one" "${again[@]}" --overwrite
diff -r kept copy || fail "a refusal changed the results"
refuses "no checkpoint" dpsbp run plane.lua --out nowhere --restart
[[ ! -e nowhere ]] || fail "a refusal made a folder"

# So is a checkpoint that is cut short, or has one wrong byte.
truncate -s -1 kept/checkpoint.nc
refuses "damaged" "${again[@]}"
cp copy/checkpoint.nc kept
printf '\x55' | dd of=kept/checkpoint.nc bs=1 seek=8 conv=notrunc status=none
refuses "damaged" "${again[@]}"
