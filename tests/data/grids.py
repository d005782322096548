"""Grids in every format, against SciPy's interpolation."""
import os

import netCDF4
import numpy as np
from scipy.interpolate import RegularGridInterpolator

from running import run

random = np.random.default_rng(5)
lon, lat = 10 + 0.5 * np.arange(9), -3 + 0.5 * np.arange(6)
z = random.integers(-3000, 3000, (6, 9)) * 0.25 + 100
DOMAIN = [[10, 14], [-3, -0.5]]


def check(call, expected=z, domain=DOMAIN, refusal=None, arguments="x, y", axes=(lat, lon)):
    state = run(f"function(x, y) return {{ h = 1, hu = f({arguments}), hv = 0 }} end", domain,
                head=f"local f = data({call})", refusal=refusal)
    if not refusal:
        points = np.clip(state[1], lat[0], lat[-1]), np.clip(state[0], lon[0], lon[-1])
        np.testing.assert_allclose(state[3], RegularGridInterpolator(axes, expected)(points), atol=1e-10, rtol=0)


def write(name, variables, form="NETCDF4", axes=(("lat", lat[::-1]), ("lon", lon)), **attributes):
    with netCDF4.Dataset(name, "w", format=form) as file:
        file.setncatts(attributes)
        file.createVariable("crs", "S1")
        for axis, values in axes:
            file.createDimension(axis, len(values))
            file.createVariable(axis, "f4", axis)[:] = values
        for key, values in variables.items():
            variable = file.createVariable(key, "i2", [axis for axis, _ in axes], fill_value=-32000, zlib=True)
            variable.scale_factor, variable.add_offset = 0.25, 100.0
            if values is not None:
                variable[:] = values


uneven = np.concatenate([[10], np.sort(random.uniform(10, 14, 7)), [14]])
rows = np.column_stack([a.ravel() for a in (*np.meshgrid(uneven, lat), z)])
np.savetxt("shuffled.csv", random.permutation(rows), delimiter=";", header="x;y;z", encoding="utf-16")
check("'shuffled.csv'", axes=(lat, uneven))

for form in "NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA":
    write("bed.nc", {"elevation": z[::-1]}, form)
    check("'bed.nc'")
    stored, last_row = open("bed.nc", "rb").read(), ((z[0] - 100) * 4).astype(">i2").tobytes()
    os.truncate("bed.nc", len(stored) - 2 if form == "NETCDF4" else stored.index(last_row) + len(last_row) - 2)
    check("'bed.nc'", refusal="copy")

write("turned.nc", {"a": z.T[None, ::-1], "b": -z.T[None, ::-1]}, axes=(("time", [0]), ("x", lon[::-1]), ("y", lat)))
check("'turned.nc'", refusal="pick one of a, b")
check("'turned.nc', 'a'")
check("'turned.nc', { variable = 'b', coordinates = { 'y', 'x' } }", -z, arguments="y, x")
write("moving.nc", {"a": np.stack([z, 2 * z])}, axes=(("time", [0, 4]), ("lat", lat), ("lon", lon)))
check("'moving.nc'", 1.25 * z, arguments="x, y, 1")

gaps = np.ma.masked_array(z, np.broadcast_to(lon == 14, z.shape))
write("gaps.nc", {"z": gaps[::-1]})
check("'gaps.nc'", refusal="needs the value at (14, -3), which is a gap")
check("'gaps.nc'", domain=[[10, 13.5], DOMAIN[1]])
check("'gaps.nc', { fill = 7 }", gaps.filled(7))

CELLS = [[9.75, 14.25], [-3.25, -0.25]]
check("'gaps.nc'", domain=CELLS, refusal="outside the table")
write("cells.nc", {"z": z[::-1]}, node_offset=1)
check("'cells.nc'", domain=CELLS)
for origin in "xllcorner 9.75\nyllcorner -3.25", "XLLCENTER 10\nYLLCENTER -3":
    np.savetxt("bed.asc", gaps.filled(-1)[::-1], comments="",
               header=f"ncols 9\nnrows 6\n{origin}\ncellsize 0.5\nNODATA_value -1")
    check("'bed.asc', { fill = 7 }", gaps.filled(7), CELLS)
check("'bed.asc'", refusal="on line 12")

write("world.nc", {"z": None}, axes=(("lat", np.arange(2e6)), ("lon", np.arange(2e6))))
check("'world.nc'", refusal="too large")
