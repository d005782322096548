#!/usr/bin/env bash
# Under a limit on memory, the programs work or refuse. A hang becomes status 124.
source "$SOURCE/tests/support/support.sh"
[[ $(nm "$BIN/dpsbp") != *__asan_init* ]] || skip "AddressSanitizer needs terabytes of address space"
export OPENBLAS_NUM_THREADS=2

# limited OPTION KIB COMMAND...
limited() { (ulimit "$1" "$2" && exec timeout 60 "${@:3}"); }

# climb OPTION COMMAND...: refuses under low limits, and from some limit on gives the answer in $wanted.
climb() {
  local option=$1 kib status refusals=0
  shift
  for kib in 100000 160000 200000 250000 300000 350000 450000 600000 900000; do
    status=0
    limited "$option" "$kib" "$@" >"$stdout" 2>"$stderr" || status=$?
    case $status in
      0) contains "$stdout" "$wanted" ;;
      2) contains "$stderr" memory && refusals=$((refusals + 1)) ;;
      127) contains "$stderr" "while loading shared libraries" ;;
      *) fail "status $status under ulimit $option $kib from $*"$'\n'"$(cat "$stderr")" ;;
    esac
  done
  ((status == 0 && refusals > 0)) || fail "status $status at the end, after $refusals refusals, from $*"
}

# What calls no BLAS needs no buffer.
expect 0 limited -v 200000 dpsbp list
expect 0 limited -d 100000 dpsbp list
expect 0 limited -v 100000 dpsbp-gen derive dg4
refuses "OpenBLAS needs" limited -v 150000 dpsbp-gen derive fd4
echo 'local t = {} for i = 1, 1 << 23 do t[i] = i end' >large.lua
refuses "raise ulimit -v" limited -v 150000 dpsbp-gen derive large.lua

echo 'return { name = "mine", family = "fd", order = 6 }' >mine.lua
wanted=3.672e-02 climb -v dpsbp-gen derive fd4
wanted=3.672e-02 climb -d dpsbp-gen derive fd4
wanted="holds exactly" climb -v dpsbp-gen derive mine.lua
wanted="dg3: passes" climb -v dpsbp-gen audit dg3

# 520 unknowns are enough for threads.
spectrum=(dpsbp spectrum advection-wave --set operator=dg4 --set output.pictures=false --overwrite --threads 2)
wanted=Stable: climb -v "${spectrum[@]}" --set mesh.elements=104
wanted=Stable: climb -v "${spectrum[@]}" --set mesh.elements=20 --rightmost 1
