#!/usr/bin/env bash
# Probes and maxima go on after any stop, and a restart with others loses nothing.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"
# shellcheck source=tests/output/watched.sh
source "$SOURCE/tests/output/watched.sh"

# The source is zero, and slow from a given time on, so that no signal comes too late.
source_of() { echo "source=function(_, t) for _ = 1, t > $1 and 1e5 or 0 do end return { u = 0 } end"; }
for thinning in nil 0.013; do
  rm -rf whole parts
  long=(dpsbp run line.lua --set 'time={ stop = 12 }' --set output.checkpoint=0.002 --set output.probes.p=0.3
    --set 'output.maxima={ "u", "transport_gradient" }' --set "output.probe_every=$thinning")
  expect 0 "${long[@]}" --out whole --set "$(source_of 99)"
  rows=3 restart=()
  for signal in INT KILL KILL TERM KILL; do
    "${long[@]}" --out parts --set "$(source_of 6)" "${restart[@]}" >"$stdout" 2>"$stderr" &
    await test -f parts/probes.csv
    await has_rows parts/probes.csv "$rows"
    kill "-$signal" $!
    if wait $! 2>/dev/null; then fail "SIG$signal came too late"; fi
    rows=$(wc -l <parts/probes.csv) restart=(--restart)
    head -n "$rows" whole/probes.csv | cmp - parts/probes.csv || fail "wrong rows after SIG$signal"
    if [[ $signal == INT && $thinning == nil ]]; then holds "$rows == $(json parts/summary.json steps) + 2"; fi
  done
  expect 0 "${long[@]}" --out parts --set "$(source_of 99)" --restart
  same whole parts probes.csv final.vtr
done

# run FOLDER STEPS OPTION...
run() { expect 0 dpsbp run watched.lua --out "$1" --set time.dt=0.001953125 --set "time.stop=$2 / 512" "${@:3}"; }
run once 8
run twice 4
cp twice/probes.csv half.csv
cp -r twice other
rm twice/probes.csv
run twice 8 --restart
same once twice probes.csv final.vtr

# What stays goes on, what is new starts at the restart, and what goes is set aside.
run other 6 --restart --set 'output.probes.b={ 1, 1 }' --set 'output.maxima[4]="h"'
contains "$stderr" "other/probes-earlier-1.csv" "5 of the probes' columns are new" "maximum of h is new"
cmp half.csv other/probes-earlier-1.csv || fail "the earlier series have changed"
holds "$(json other/summary.json maxima h since) == 4 / 512 and $(json other/summary.json maxima hu since) == 0"
columns() { tail -n +2 "$1" | cut -d, -f "$2"; }
[[ $(columns other/probes.csv 1-11,17-) == "$(columns once/probes.csv 1-11,17- | head -n 7)" ]] || fail "a gap"
[[ $(columns other/probes.csv 12 | grep -n nan | tr -d '\n') == 1:nan2:nan3:nan4:nan ]] || fail "wrong start"
cp -r other kept
refuses 'output.maxima has "h" in the checkpoint' dpsbp run watched.lua --out other --restart
diff -r kept other || fail "a refusal changed the results"
run other 8 --restart --set output.probes=false --set 'output.maxima[4]="h"'
holds "$(json other/summary.json maxima h since) == 4 / 512"
cmp kept/probes.csv other/probes-earlier-2.csv || fail "the series were lost"
[[ ! -e other/probes.csv && -f other/probes-earlier-1.csv ]] || fail "wrong files: $(ls other)"
run other 1 --overwrite --set output.probes=false
[[ -z $(find other -name 'probes*') ]] || fail "stale files: $(ls other)"

# The stored sample goes on, and so does a checkpoint from before there were probes.
sample=$SOURCE/tests/output/probes-1
cp -r "$sample" stored
expect 0 dpsbp run stored/case.lua --out stored --restart --set time.stop=0.125
expect 0 dpsbp run stored/case.lua --out fresh --set time.stop=0.125
near stored/probes.csv fresh/probes.csv
head -n "$(wc -l <"$sample/probes.csv")" fresh/probes.csv >start.csv
near start.csv "$sample/probes.csv"
holds "abs($(json stored/summary.json maxima h value) - $(json fresh/summary.json maxima h value)) < 1e-13"
cp -r "$SOURCE/tests/output/version-1" old
expect 0 dpsbp run old/case.lua --out old --restart --set time.stop=0.25 --set 'output.probes.p={ 0.5, 0.5 }' --set output.maxima=h
holds "$(sed -n 2p old/probes.csv | cut -d, -f1) == $(json "$SOURCE/tests/output/version-1/summary.json" time)"
