#!/usr/bin/env bash
# Mistakes in equation specs.
# shellcheck source=tests/support/support.sh
source "$SOURCE/tests/support/support.sh"

# spec CHANGE: a sound equation e, and then the Lua statement CHANGE on line 6.
spec() {
  cat >mine.lua <<LUA
local e = { name = "mine", fields = { "u", "w" }, parameters = { c = 1 } }
e.forms = { flux = function(q, p) return { u = -p.c * D(q.w), w = -D(q.u) } end }
e.rules = { wave = function(q) return { u = U(1, q.u) } end }
e.entropy = function(q) return q.u ^ 2 + q.w ^ 2 end
e.wave_speeds = function() return { 1 } end
$1
return e
LUA
}
mistake() {
  spec "$1"
  refuses mine.lua dpsbp-gen emit dg1 mine.lua -o refused
  contains "$stderr" "${@:2}"
  [[ ! -e refused ]] || fail "a bad spec was emitted"
}
rate() { mistake "e.forms.flux = function(q, p) return { u = $1, w = 0 } end" "${@:2}"; }

spec ""
expect 0 dpsbp-gen emit dg1 mine.lua -o code

rate "D(q.uu)" "mine.lua:6" 'did you mean "u"'
rate "p.cc" 'unknown parameter "cc"'
rate "D(D(q.u))" "mine.lua:6" "cannot be nested"
rate "D(q.u) * D(q.w)" "forms.flux().u" "linear in its D and U terms"
rate "abs(D(q.u))" "linear in its D and U terms"
rate "D(q.u, 2)" "direction"
rate "q.u < 0" "use max, min, abs or where"
rate "q.u / 0" "not finite"
rate "q.u + nil" "found nil in a formula"
rate "'text'" "forms.flux().u" "found string"
mistake "e.forms.flux = function(q) return { u = 0 } end" "w = 0"
mistake "e.entropy = nil" "entropy = function"
mistake "e.entropy = function(q) return D(q.u) end" "must be pointwise"
mistake "e.entropy = function(q) return initial_max(q.u) end" "belongs in a form or a rule"
mistake "e.paramters = {}" 'did you mean "parameters"'
mistake "e.fields = { 'u', 'u' }" '"u" is taken'
mistake "e.fields = { 'u', '*/ oops' }" "fields[2]"
mistake "e.forms.other = e.forms.flux" "default_form"
mistake "e.dimensions = 2" "wave_speeds"
mistake "e.entropy = function(q) local s = q.u; for i = 1, 1e6 do s = sin(s) + i end; return s end" "too large"
