#!/usr/bin/env bash
# A bad case gets status 2 and a message with the file, the key and the fix, before any result is touched.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

expect 0 dpsbp run plane.lua --out kept
cp -r kept copy

# bad OVERRIDE TEXT...
bad() {
  expect 2 dpsbp run plane.lua --out kept --overwrite --set "$1"
  shift
  contains "$stderr" plane.lua "$@"
}

bad mesh.elemnts=4 'did you mean "elements"'
bad intial=1 'did you mean "initial"'
bad equation=swe2 equation 'did you mean "swe2d"'
bad operator=gd4 operator 'did you mean "dg4"'
bad upwind.rule=wav upwind.rule 'did you mean "wave"'
bad parameters.G=1 parameters 'did you mean "g"'
bad output.fields=vortcity output.fields 'did you mean "vorticity"'
bad output.formats=netcfd output.formats 'did you mean "netcdf"'
bad kernels=avx kernels

bad mesh=4 mesh table
bad mesh.elements=many mesh.elements
bad mesh.elements=2.5 mesh.elements
bad mesh.elements=-4 mesh.elements
bad 'mesh.elements={1,2,3}' mesh.elements
bad mesh.elements=1000000 mesh
bad 'mesh.domain={0,1}' mesh.domain "{ { 0, 1 }, { 0, 1 } }"
bad 'mesh.domain[2]={1,1}' "mesh.domain[2]" "lower end first"
bad operator=fd4 mesh.nodes
bad time=nil "time = { stop = 1 }"
bad time.stop=-1 time.stop
bad time.stop=1/0 time.stop
bad time.dt=0/0 time.dt
bad time.dt=0 time.dt
bad time.dt=1e-300 time.dt
bad 'time={ stop = 1, dt = 1, cfl = 1 }' "dt and cfl"
bad upwind.volume=-1 upwind.volume
bad parameters.g=-1 parameters.g
bad 'output.snapshots={ 2, 1 }' "output.snapshots[2]" ascending
bad output.units.h=1 output.units.h

bad initial=nil initial
bad initial=3 initial function
bad 'initial=function() return { h = 1, hu = 0 } end' initial "hv is missing"
bad 'initial=function() return { h = 1, hu = 0, hv = 0, hw = 0 } end' initial 'unknown key "hw"'
bad 'initial=function() return 1 end' initial "{ h = ... }"
bad 'initial=function() return { h = "1", hu = 0, hv = 0 } end' "h is a string"
bad 'initial=function(x) return { h = 1, hu = 1 / (x - 2), hv = 0 } end' "hu is infinite" "x = 2, y = -1"
bad 'initial=function(x) return { h = 1 - x, hu = 0, hv = 0 } end' initial "h is" positive
bad 'exact=function() return {} end' exact "t = 0"
bad 'source=function() error("no") end' "t = 0"
bad 'initial=function() return io.open("plane.lua") end' sandbox
bad 'initial=function() while true do end end' "endless loop"

refuses 8 dpsbp run plane.lua --set operator=fd4 --set mesh.nodes=5
refuses absent.lua dpsbp run absent.lua
refuses KEY=VALUE dpsbp run plane.lua --set mesh
refuses --threads dpsbp run plane.lua --threads 0
refuses plane.lua/below dpsbp run plane.lua --out plane.lua/below
printf 'return {\n  equation = "burgers"\n  operator = "dg4" }' >comma.lua
refuses comma.lua:3 dpsbp run comma.lua

diff -r kept copy || fail "bad input changed the results"
[[ ! -e results ]] || fail "bad input made a folder"
