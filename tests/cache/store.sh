#!/usr/bin/env bash
# The cache never gives a wrong kernel, and a run goes on without it.
# shellcheck source=tests/cache/own.sh
source "$SOURCE/tests/cache/own.sh"
entries() { find "${1:-cache}" -type f | wc -l; }

# Runs at once make each entry once.
for k in 1 2 3; do dpsbp run own/case.lua --out "run$k" >/dev/null 2>"notes$k" & done
wait
(($(cat notes? | grep -c making) == 2 && $(entries) == 2)) || fail "$(cat notes?)"
same run1 run2 final.csv
same run1 run3 final.csv
expect 0 dpsbp cache
contains "$stdout" "$PWD/cache/dpsbp" "the kernel of decay" "the table of operator.lua" "2 entries"

# An entry that is cut short, has a wrong byte, holds another's contents, or can be written by others is made again.
kernel=$(grep -rl "the kernel of" cache)
table=$(grep -rl "the table of" cache)
spoil() {
  "$@"
  runs_fused mended
  contains "$stderr" "making the kernel"
  same run1 mended final.csv
}
flip() { printf '\x55' | dd of="$kernel" bs=1 seek=5000 conv=notrunc status=none; }
spoil truncate -s 4000 "$kernel"
spoil flip
spoil cp "$table" "$kernel"
spoil chmod o+w "$kernel"

# Nothing is read from a folder that others can write, and a temporary one takes its place. So too if there is none.
chmod g+w cache/dpsbp
runs_fused shared
contains "$stderr" "can be written by other users" "making the kernel"
chmod g-w cache/dpsbp
XDG_CACHE_HOME=$PWD/line.lua/cache runs_fused homeless
contains "$stderr" "the cache is in a temporary folder"
lacks "$stderr" making

# The key holds the compiler and the instruction set.
printf '#!/bin/sh\nexec cc "$@"\n' >other-cc
chmod +x other-cc
CC=./other-cc runs_fused other
contains "$stderr" "making the kernel"
runs_fused portable --set kernels=portable
near portable/final.csv run1/final.csv

expect 0 dpsbp cache clear
(($(entries) == 0 && $(entries temporary) == 0)) || fail "entries are left"

# A compiler that is absent, fails or is killed, and a disk that is full, leave the plain path and no kernel.
printf '#!/bin/sh\nkill -KILL $$\n' >killed-cc
printf '#!/bin/sh\nulimit -f 4\nexec cc "$@"\n' >cramped-cc
chmod +x ./*-cc
for compiler in no-such-compiler false ./killed-cc ./cramped-cc; do
  CC=$compiler expect 0 dpsbp run own/case.lua --overwrite --out plain
  contains "$stderr" "runs on the plain path"
  near plain/final.csv run1/final.csv
  (($(entries) == 1 && $(entries temporary) == 0)) || fail "$compiler left files"
done
CC=no-such-compiler refuses "cannot make one" dpsbp run own/case.lua --out none --set kernels=portable

# Those used longest ago go first. This limit has room for one kernel.
export DPSBP_CACHE_MB=0.03
runs_fused small
expect 0 dpsbp run own/case.lua --out root --set equation=own/laws.lua:root
expect 0 dpsbp cache
contains "$stdout" "the kernel of root"
lacks "$stdout" "the kernel of decay"
DPSBP_CACHE_MB=0 runs_fused none

# An entry of version 1 is still read.
cp "$SOURCE"/tests/cache/version-1/* cache/dpsbp
chmod 600 cache/dpsbp/*
expect 0 dpsbp cache
contains "$stdout" "the table of dg1.lua"
