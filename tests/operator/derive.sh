#!/usr/bin/env bash
# dpsbp-gen derive, as a user meets it.
# shellcheck source=tests/support/support.sh
source "$SOURCE/tests/support/support.sh"

expect 0 dpsbp-gen derive --help
contains "$stdout" "dpsbp-gen derive fd4"
expect 0 dpsbp-gen derive fd4
contains "$stdout" "Mattsson 2017" "0.3402777778" "3.672e-02" "holds exactly, on every node count"
expect 0 dpsbp-gen derive dg3
contains "$stdout" "256 bits" "0.2763932023"
refuses '"fdopt4"' dpsbp-gen derive fdpot4
refuses absent.lua dpsbp-gen derive absent.lua

# A pinned spec gives the same operator, and keeps the user's text as text.
cat >mine.lua <<'LUA'
return { name = "mine", family = "fd", order = 5, gaps = 1, starts = 1, source = 'Müller "7"\n]] \\ --' }
LUA
expect 0 dpsbp-gen derive mine.lua -o pinned.lua
cp "$stdout" searched.txt
expect 0 dpsbp-gen derive pinned.lua
cmp searched.txt "$stdout" || fail "the pinned spec gives another operator"

# Nothing is lost, and an operator that fails leaves nothing.
cp pinned.lua kept.lua
refuses --overwrite dpsbp-gen derive fd4 -o pinned.lua
refuses missing/pinned.lua dpsbp-gen derive fd4 -o missing/pinned.lua
echo 'return { name = "bad", family = "fd", order = 4, pins = { { 4, 4, "1" } } }' >bad.lua
expect 1 dpsbp-gen derive bad.lua -o pinned.lua --overwrite
contains "$stderr" bad.lua "A.4 fails" row residual
cmp pinned.lua kept.lua || fail "a failure changed the file"
expect 0 dpsbp-gen derive fd4 -o pinned.lua --overwrite
contains pinned.lua '{ 4, 4, "-0.8125" }'
