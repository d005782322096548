#!/usr/bin/env bash
# Results, fresh and stored, open in the field's tools.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"
samples=$SOURCE/tests/output/version-1

# A checkpoint of each released version still goes on.
cp -r "$samples" stored
expect 0 dpsbp run stored/case.lua --out stored --restart --set time.stop=0.25
expect 0 dpsbp run stored/case.lua --out fresh --set time.stop=0.25
near stored/final.csv fresh/final.csv
near stored/history.csv fresh/history.csv

expect 0 dpsbp run line.lua --out chosen --set output.formats=vtk --set output.snapshots=false
[[ $(cd chosen && echo *) == "checkpoint.nc final.csv final.vtr history.csv series.pvd summary.json" ]] ||
  fail "wrong files: $(ls chosen)"

# Files are written in pieces of 8192 nodes: here several rows a piece, and several pieces a row.
expect 0 dpsbp run plane.lua --out plane --set 'mesh.elements={ 23, 19 }' --set 'time={ stop = 0.01, dt = 1e-3 }' \
  --set 'output.snapshots={ 0, 0.005, 7 }' --set output.fields=vorticity --set output.units.h=m
expect 0 dpsbp run plane.lua --out strip --set 'mesh.elements={ 1700, 1 }' --set time.stop=0
expect 0 dpsbp run line.lua --out line --set mesh.elements=1700 --set time.stop=1e-5

need_python xarray
need_python vtkmodules
/usr/bin/python3 "$SOURCE/tests/output/read_back.py" "$samples" plane strip line
