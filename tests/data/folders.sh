#!/usr/bin/env bash
# Which files a case may read, in every command.
source "$SOURCE/tests/support/support.sh"

mkdir -p case/below case-too
printf '0 1\n1 1\n' | tee case/below/in.txt >case-too/out.txt
ln -s ../case-too/out.txt case/link.txt
ln -s ../case-too case/door
ln -s below/in.txt case/near.txt
mkfifo case/pipe
# write LINE [INITIAL]
write() {
  echo "$1
return { equation = 'advection', operator = 'dg4', mesh = { domain = { 0, 1 }, elements = 2 }, initial = ${2:-nil},
  exact = function(x) return { u = f(x) } end, time = { stop = 0.01 }, output = { pictures = false } }" >case/c.lua
}
run=(dpsbp run case/c.lua --overwrite --out out)

for path in below/in.txt below/../near.txt "$PWD/case/near.txt"; do
  write "local f = data('$path')"
  expect 0 "${run[@]}"
done
for path in ../case-too/out.txt link.txt door/out.txt "$PWD/case-too/out.txt" out.txt; do
  write "local f = data('$path')"
  refuses "c.lua:1: $path: there is no such file in or below" "${run[@]}"
  expect 0 "${run[@]}" --data case-too
done
expect 0 dpsbp converge case/c.lua --data case-too --levels 2
expect 0 dpsbp spectrum case/c.lua --data case-too
refuses "nowhere: there is no such folder" "${run[@]}" --data nowhere

# A name like a URL is a path like any other.
mkdir case/file:
cp case/near.txt case/file:/in.nc
write "local f = data('file://in.nc')"
expect 0 "${run[@]}"
write "local f = data('pipe')"
refuses "a pipe or a device" "${run[@]}"
write "local f = data('near.txt', { colum = 2 })"
refuses 'did you mean "column"' "${run[@]}"

# The name is the case's to take.
write "data = data or { 3 } function f() return data[1] end"
expect 0 "${run[@]}"
write "function data(x) return 3 end local f = data"
expect 0 "${run[@]}"

# A result file obeys the same rules, unless the user names it.
mv out old
write "local f = math.cos" "'../old/final.nc'"
refuses "initial: ../old/final.nc: there is no such file" "${run[@]}"
expect 0 "${run[@]}" --data old
expect 0 "${run[@]}" --set initial=old/final.nc
expect 0 dpsbp spectrum case/c.lua --overwrite --set initial=old/checkpoint.nc
expect 0 "${run[@]}" --set initial=out/final.nc
expect 0 dpsbp run case/c.lua --out out --restart --set initial=out/checkpoint.nc --set time.stop=0.02
expect 0 dpsbp converge case/c.lua --levels 2 --overwrite --out old --set initial=old/final.nc
refuses "no result of dpsbp" "${run[@]}" --set initial=case/near.txt
refuses "or the path of a result file" "${run[@]}" --set initial=3
