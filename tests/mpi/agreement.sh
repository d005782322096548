#!/usr/bin/env bash
# One to four ranks write the same files. 15 and 7 elements split unevenly.
# shellcheck source=tests/mpi/launch.sh
source "$SOURCE/tests/mpi/launch.sh"

# agree "RANKS..." ARGUMENT...
agree() {
  local counts=$1 ranks
  shift
  rm -rf alone on-*
  expect 0 dpsbp run "$@" --out alone
  for ranks in $counts; do
    expect 0 on "$ranks" run "$@" --out "on-$ranks"
    once "$stdout" "$ranks rank"
    [[ $(ls alone) == "$(ls "on-$ranks")" ]] || fail "other files on $ranks ranks"
    near alone/final.csv "on-$ranks/final.csv"
    near alone/history.csv "on-$ranks/history.csv"
  done
}

agree "2 3 4" plane.lua --set operator=fd4 --set mesh.nodes=11
agree 3 line.lua --set mesh.elements=7 --set upwind.rule=optimal --set time.cfl=0.2
# Enough rows that each rank runs its stages as a wavefront.
agree 3 plane.lua --set 'mesh.elements={ 9, 400 }' --set time.dt=1e-5 --set time.stop=3e-5
agree 2 swe1d-manufactured --set output.pictures=false --set mesh.elements=7
holds "abs($(json alone/summary.json l2_error h) - $(json on-2/summary.json l2_error h)) < 1e-13"
# An automatic step takes the same steps to the bit, here on a kernel that rank 0 makes for all.
XDG_CACHE_HOME=$PWD/cache expect 0 on 3 run plane.lua --out made --set operator=dg2
once "$stderr" "making the kernel"
for operator in dg4 'fd4 --set mesh.nodes=11'; do
  read -ra words <<<"operator=$operator"
  agree "2 3" plane.lua --set 'time={ stop = 2, tolerance = 1e-4 }' --set "${words[@]}"
  same alone on-2 final.csv
  same alone on-3 final.csv
done
agree "1 2 3 4" plane.lua --set output.totals=enstrophy --set output.fields=vorticity

# A checkpoint goes on with other numbers of ranks.
expect 0 on 3 run plane.lua --out moved --set time.stop=0.04
expect 0 on 2 run plane.lua --out moved --restart
near alone/final.csv moved/final.csv

# Boundaries and a bed. On four ranks, some have no node on a side.
for operator in dg4 'fd4 --set mesh.nodes=11'; do
  read -ra words <<<"operator=$operator"
  agree "2 4" seamount --set 'mesh.elements={ 5, 3 }' --set time.stop=0.2 --set output.pictures=false --set "${words[@]}" \
    --set 'boundary.y={ "open", { kind = "discharge", inward = function(x, t) return t < 0.1 and x * t or 0 end } }'
  same alone on-4 final.csv probes.csv
done

# The limiter, with shocks that cross from rank to rank.
for operator in dg4 'fd4 --set mesh.nodes=20'; do
  read -ra words <<<"operator=$operator"
  agree "2 3" dam-break --set mesh.elements=5 --set time.stop=2 --set output.pictures=false --set "${words[@]}"
  same alone on-3 final.csv
done

# Three dimensions, with the fluxes' own exchange.
for operator in dg2 'fd3 --set mesh.nodes=9'; do
  read -ra words <<<"operator=$operator"
  agree 3 "$SOURCE/tests/gas/box.lua" --set time.stop=0.01 --set output.pictures=rho --set 'output.slice={ x = 1 }' \
    --set "${words[@]}"
  same alone on-3 final.csv probes.csv final-rho.dat
done

# The initial state is the same to the bit, so the files that show it are too.
initial=(run plane.lua --set time.stop=0 --set output.pictures=h --set 'mesh.elements={ 23, 19 }')
expect 0 dpsbp "${initial[@]}" --out first
expect 0 on 3 "${initial[@]}" --out second
same first second final.csv final.vtr final-h.dat

# So are those that all ranks write at once, whose checksum has several blocks.
large=(run plane.lua --set time.stop=0 --set 'mesh.elements={ 61, 47 }')
expect 0 dpsbp "${large[@]}" --out third
expect 0 on 4 "${large[@]}" --out fourth
same third fourth final.vtr final.csv
expect 0 on 3 "${large[@]}" --out fourth --restart
same third fourth final.vtr final.csv
[[ $(ls -A third) == "$(ls -A fourth)" ]] || fail "other files: $(ls -A fourth)"

expect 0 on 2 converge advection-wave --out study --levels 2 --set output.pictures=false
once "$stdout" "Expected order"
holds "$(json study/summary.json order u) > 3.5"

# Every rank reads the case for itself, and must find the same order in its tables.
cat >dealt.lua <<'END'
local u, place = 2, 0
for _, k in pairs({ north = 1, east = 2, south = 3, west = 4, up = 5, [{}] = 6, [{}] = 7, [math.sin] = 8 }) do
  place = place + 1
  u = u + k / 10 ^ place
end
return { equation = "advection", operator = "dg4", mesh = { domain = { 0, 1 }, elements = 6 },
  initial = function() return { u = u } end, time = { stop = 1e-3 }, output = { pictures = false } }
END
agree 3 dealt.lua
