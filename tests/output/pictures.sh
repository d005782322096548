#!/usr/bin/env bash
# Pictures show the right values, and their absence costs no data.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

# Without gnuplot there is one note, and the scripts and their data are written all the same.
expect 0 env PATH="$BIN" dpsbp run plane.lua --out blind --set output.pictures=h --set mesh.elements=12 \
  --set time.stop=0
[[ $(grep -c "gnuplot is missing" "$stderr") == 1 && -f blind/final.csv && -f blind/final-h.gp ]] ||
  fail "wrong notes or files without gnuplot"
lacks "$stdout" .png
lua5.4 - <<'END' || fail "the pixels are not the field"
local pixels, columns, rows = assert(io.open("blind/final-h.dat", "rb")):read("a"), 341, 512
assert(#pixels == 4 * columns * rows)
for k = 0, columns * rows - 1 do
  local x, y = 2 * (k % columns + 0.5) / columns, 3 * (k // columns + 0.5) / rows - 1
  assert(math.abs(string.unpack("f", pixels, 4 * k + 1) - 2 - 0.3 * math.sin(math.pi * (x + 4 * y / 3))) < 0.01)
end
END

# A long curve is thinned out, and a spike on one node survives that.
expect 0 env PATH="$BIN" dpsbp run line.lua --out long --set output.pictures=u --set mesh.elements=3000 \
  --set time.stop=0 --set 'initial=function(x) return { u = math.abs(x - 1 / 3000) < 1e-9 and 7 or 1 } end'
(($(wc -l <long/final-u.dat) < 4200)) || fail "too many points"
[[ $(grep -c ' 7$' long/final-u.dat) == 1 ]] || fail "the spike is lost"

# A gnuplot that fails does not fail the run.
mkdir broken
printf '#!/bin/sh\nexit 1\n' >broken/gnuplot
chmod +x broken/gnuplot
expect 0 env PATH="$PWD/broken:$PATH" dpsbp run line.lua --out failing --set output.pictures=u
contains "$stderr" "a picture is missing"

command -v gnuplot >/dev/null || skip "no gnuplot"

# Names stay text. The field hv is zero, which leaves gnuplot no range of its own to choose.
# shellcheck disable=SC2016
name='a'\''b"c `touch run` $(touch run) <&\ é[x]#'
cp plane.lua "$name.lua"
expect 0 dpsbp run "./$name.lua" --set 'output.pictures={ "vorticity", "hv" }' --set time.stop=0 \
  --set 'initial=function(_, y) return { h = 1, hu = math.sin(2 * math.pi * y / 3), hv = 0 } end'
[[ ! -s $stderr ]] || fail "$(cat "$stderr")"
for picture in final-vorticity final-hv history; do is_png "results/$name/$picture.png"; done
[[ $(json "results/$name/summary.json" case) == "$name" ]] || fail "the name changed"
expect 0 dpsbp run "./$name.lua" --restart

cp "$SOURCE/specs/cases/advection-wave.lua" "$name.lua"
expect 0 dpsbp converge "./$name.lua" --levels 2
is_png "results/$name-converge/convergence.png"
expect 0 dpsbp run advection-wave --set output.snapshots=false
is_png results/advection-wave/final-u.png
contains "$stdout" results/advection-wave/final-u.png
[[ -z $(find . -name run) ]] || fail "a name was run as a command"
