#!/usr/bin/env bash
# A bad study is refused by file, key, cause and fix, and reaches no file beyond its folder.
source "$SOURCE/tests/support/support.sh"

mkdir mine
# bad TEXT KEYS: of the study.
bad() {
  echo "return { $2 }" >mine/bad.lua
  refuses "$1" dpsbp study mine/bad.lua --out out
  contains "$stderr" "mine/bad.lua:"
}
bad_run() { bad "$1" "runs = { { case = 'burgers', $2 } }"; }
one="runs = { { case = 'advection-wave', set = { output = { pictures = false } } } }"
bad_block() { bad "$1" "$one, show = { { $2 } }"; }

bad 'did you mean "runs"' "run = {}"
bad "nothing to do; add runs" ""
bad "this is a case, not a study" "equation = 'burgers'"
bad "runs[1].case: missing; add case" "runs = { {} }"
bad 'did you mean "burgers"' "runs = { { case = 'burger' } }"
bad 'runs[2]: an earlier item is named "run"' "runs = { { case = 'burgers' }, { case = 'swe1d' } }"
bad "parts[1].name: missing" "parts = { { $one } }"
bad "claims[1].holds: must return true or false" "claims = { { says = '', holds = function() end } }"
bad 'unknown run "rum"' "$one, claims = { { says = '', holds = function() return figure('rum', 'steps') end } }"
bad "there are no results yet" "title = figure('run', 'steps')"
bad "sandbox without io" "title = io.open('x')"
bad "endless loop" "claims = { { says = '', holds = function() while true do end end } }"
bad_run "runs[1].command: unknown value" "command = 'cache'"
bad_run "runs[1].name" "name = '../up'"
bad_run 'options: unknown key "out"' "command = 'spectrum', options = { out = 'elsewhere' }"
bad_run "options.critical: must be true or false" "command = 'spectrum', options = { critical = 1 }"
bad_run "vary.operator: must be a list" "vary = { operator = 'dg4' }"
bad_run "give each value once" "vary = { operator = { 'dg4', 'dg4' } }"
bad_run 'in the run 1-run: ' "vary = { ['upwind.volum'] = { 1 } }"
contains "$stderr" 'did you mean "volume"'
bad_run "set.initial: a function cannot be handed" "set = { initial = print }"
bad_run "one holds itself" "set = (function(t) t.a = t return t end) {}"
bad_run "one holds itself" "set = (function(t) t[1] = t return t end) {}"
bad_block "show[1]: must be a paragraph" "plots = {}"
bad_block "show[1].log: unknown value" "plot = { 'steps', 'time' }, log = 'z'"
bad_block "give each as many" "table = { 'steps', { 'b', { 1, 2 } } }"
bad_block "show[1].runs: unknown item" "table = { 'steps' }, runs = 'other'"

cp "$SOURCE/specs/cases/advection-wave.lua" outside.lua
ln -s ../outside.lua mine/link.lua
expect 0 dpsbp run outside.lua --set output.pictures=false --out start
for path in ../outside.lua link.lua "$PWD/outside.lua"; do
  bad "in or below the study's folder" "runs = { { case = '$path' } }"
  bad "in or below the study's folder" "title = include('$path')"
done
for set in "initial = '../start/final.nc'" "'initial=start/final.nc'"; do
  bad "in or below the study's folder" "runs = { { case = 'advection-wave', set = { $set } } }"
done
bad_block "panels[1]: unknown run" "panels = { '../../start/final-u.png' }"
bad "is a path" "$one, claims = { { says = '', holds = function() return values('run', '../x.csv', 'u') end } }"
[[ ! -e out ]] || fail "bad input made a folder"
echo "return { runs = { { case = '../outside.lua' } } }" >mine/good.lua
expect 0 dpsbp study mine/good.lua --data .
refuses "this is a study, not a case" dpsbp run mine/good.lua
refuses 'did you mean "vortex"' dpsbp study vortx

# A slip in a figure's key shows only in the results, and those are kept.
bad_block 'did you mean "l2_error"' "table = { 'l2_eror.u' }"
bad_block "name one, as in l2_error.u" "table = { 'l2_error' }"
bad_block "only numbers can be plotted" "plot = { 'operator', 'steps' }"
lacks "$stderr" "jobs to run"
