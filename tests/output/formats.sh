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
for version in 1 2 3; do
  rm -rf stored fresh
  cp -r "$SOURCE/tests/output/automatic-$version" stored
  expect 0 dpsbp run stored/case.lua --out stored --restart --set time.stop=0.25 --set time.tolerance=1e-12
  expect 0 dpsbp run stored/case.lua --out fresh --set time.stop=0.25 --set time.tolerance=1e-12
  holds "$(paste -d, {stored,fresh}/final.csv | awk -F, 'NR > 1 { sum += ($2 - $4) ^ 2 } END { print sqrt(sum) }') < 1e-4"
done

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

# Fields may have the names of the dimensions.
cat >indices.lua <<'END'
return { name = "indices", dimensions = 2, fields = { "i", "j" }, rules = { none = function() return {} end },
  forms = { still = function() return { i = 0, j = 0 } end }, entropy = function(q) return q.i ^ 2 end,
  wave_speeds = function() return { 0, 0 } end }
END
expect 0 dpsbp run plane.lua --out indices --set equation=indices.lua --set parameters=nil --set kernels=plain \
  --set 'initial=function(x, y) return { i = x, j = y } end' --set output.pictures=true --set output.every=0.02
need_python netCDF4
/usr/bin/python3 - <<'END'
import netCDF4
data = netCDF4.Dataset("indices/final.nc")
assert (data["i"][0, 3, :] == data["x"][:]).all() and (data["j"][0, :, 3] == data["y"][:]).all()
END

# To CF, a time axis counts from a date, so only a time that has one is marked as such.
expect 0 dpsbp run line.lua --out dated --set 'output.units.time="days since 2020-02-28"' --set time.stop=2
/usr/bin/python3 - <<'END'
import numpy, xarray
for name in "final", "checkpoint":
    plain, dated = (xarray.open_dataset(f"{folder}/{name}.nc").time for folder in ("line", "dated"))
    assert "axis" not in plain.attrs and plain.values.tolist() == [1e-5]
    assert dated.attrs["axis"] == "T" and dated.values[0] == numpy.datetime64("2020-03-01")
END

# A sound checkpoint of a later version, or of an operator that has changed under its name, is refused.
cp -r "$samples" later
cp -r "$samples" changed
/usr/bin/python3 - <<'END'
import netCDF4
for folder in "later", "changed":
    with netCDF4.Dataset(f"{folder}/checkpoint.nc", "a") as data:
        data.checkpoint_version += 3 * (folder == "later")
        data.identity = data.identity.replace('checksum": "', 'checksum": "0')
    with open(f"{folder}/checkpoint.nc", "r+b") as file:
        fnv1a = 0xCBF29CE484222325
        for byte in file.read():
            fnv1a = (fnv1a ^ byte) * 0x100000001B3 % 2**64
        file.write(b"\ndpsbp fnv1a %016x\n" % fnv1a)
END
refuses "has version 4" dpsbp run later/case.lua --out later --restart
refuses "operator checksum is" dpsbp run changed/case.lua --out changed --restart
