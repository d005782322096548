#!/usr/bin/env bash
# Evenly spaced frames, and their animation.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"
export PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$SOURCE/tests/output

times() { grep -o 'timestep="[^"]*' "$1/series.pvd" | cut -d'"' -f2 | xargs; }

# 3 * 0.1 is not 0.3, and 3 * 0.3 is just short of 0.9.
expect 0 dpsbp run line.lua --out merged --set time.stop=0.45 --set output.every=0.1 --set 'output.snapshots={ 0.15, 0.3, 7 }'
[[ $(times merged) == "0 0.1 0.15 0.2 0.3 0.4 0.45" ]] || fail "wrong times: $(times merged)"
expect 0 dpsbp run line.lua --out last --set time.stop=0.9 --set output.every=0.3
[[ $(times last) == "0 0.3 0.6 0.9" ]] || fail "wrong times: $(times last)"
[[ -z $(find merged last -name 'animation*') ]] || fail "pictures were turned off"
refuses "output.every: 1e-09 gives more than 10000 frames" dpsbp run line.lua --set output.every=1e-9
refuses "output.every" dpsbp run line.lua --set output.every=-1

command -v gnuplot >/dev/null || skip "no gnuplot"
frames() { /usr/bin/python3 -m gif "$1"; }

# The depth is 1 + t everywhere, so on one scale its colour runs through the palette.
rising=(dpsbp run plane.lua --set 'initial=function() return { h = 1, hu = 0, hv = 0 } end' --set time.dt=1/64
  --set 'source=function() return { h = 1, hu = 0, hv = 0 } end' --set 'mesh.domain[1]={ 0, 12 }'
  --set 'output={ every = 0.125, pictures = "h", palettes = { h = "grey" } }' --out rising)
expect 0 "${rising[@]}" --set time.stop=0.25
contains "$stdout" "Animation: rising/animation-h.gif"
holds "$(frames rising/animation-h.gif) == 3"
expect 0 "${rising[@]}" --set time.stop=0.5 --restart
/usr/bin/python3 - <<'END'
import gif
greys = [rows()[128][350][0] for rows in gif.frames("rising/animation-h.gif")]
assert len(greys) == 5 and all(abs(grey - 255 * k / 4) < 4 for k, grey in enumerate(greys)), greys
END

# None outlives the frames that it shows, and a user's own is left alone.
touch rising/animation-mine.gif
expect 0 "${rising[@]}" --set time.stop=0.625 --restart --set output.pictures=false
[[ $(cd rising && echo animation*) == animation-mine.gif ]] || fail "stale files: $(ls rising)"

# A breakdown gets one of its snapshots.
expect 1 dpsbp run line.lua --out broken --set 'output={ every = 0.02 }' \
  --set 'source=function(_, t) return { u = t > 0.05 and 1e300 or 0 } end'
holds "$(frames broken/animation-u.gif) == 3"
expect 0 dpsbp run line.lua --out broken --overwrite
[[ -z $(find broken -name 'animation*') ]] || fail "stale files: $(ls broken)"

# Of 251 frames it takes every second.
expect 0 env PATH="$BIN" dpsbp run line.lua --out many --set time.stop=0.25 --set 'output={ every = 1e-3, formats = false }'
holds "$(grep -c '^plot' many/animation-u.gp) == 126"
