"""Result files as initial states."""
import os
import shutil

import netCDF4
import numpy as np

from running import run

DOMAIN = [[-1, 2.3], [0.1, 1]]
SOURCE = os.environ["SOURCE"]
FD = "operator=fd4", "mesh.nodes=13"

# The same mesh gives the same bits, with jumps at every interface.
for scheme in (), FD:
    run("function() return { h = 1 + math.random(), hu = math.random(), hv = -0.0 } end", DOMAIN, *scheme, out="old")
    for name in "final", "checkpoint":
        run(f"'old/{name}.nc'", DOMAIN, *scheme)
        assert open("old/final.csv").read() == open("out/final.csv").read()

# Polynomials of an element's degree pass unchanged to any mesh within.
with open("mine.lua", "w") as spec:
    spec.write('return { name = "mine", family = "dg", degree = 7 }')
for old, degree in ((), 4), (FD, 5), (("operator=mine.lua",), 7):
    run(f"function(x, y) return {{ h = 1, hu = (x * y) ^ {degree} - x, hv = y }} end", DOMAIN, *old, out="old")
    for new in ("operator=dg6", "mesh.elements=5"), ("operator=fd6", "mesh.nodes=20", "mesh.elements=1"):
        x, y, _, hu, hv = run("'old/final.nc'", [[-0.7, 2.3], [0.1, 0.8]], *new)
        np.testing.assert_allclose([hu, hv], [(x * y) ** degree - x, y], atol=1e-11, rtol=0)

# Each copy of an interface node keeps its side, though the meshes round the interface differently.
run("function(x, y) return { h = x < 0.65 and 1 or 2, hu = y < 0.4 and 3 or 4, hv = 0 } end", DOMAIN, out="old")
_, _, h, hu, _ = run("'old/final.nc'", [[-0.45, 1.75], [0.2, 0.6]], "operator=dg6", "mesh.elements=6")
halves = np.tile(np.arange(42) // 21, (42, 1))
np.testing.assert_allclose([h, hu], [1 + halves.ravel(), 3 + halves.T.ravel()], atol=1e-12, rtol=0)

for name in "final", "checkpoint":
    state = run("nil", [[0, 2], [0, 1]], "operator=dg2", "mesh.elements={ 2, 1 }",
                f"initial={SOURCE}/tests/output/version-1/{name}.nc")
    assert (state == np.loadtxt(f"{SOURCE}/tests/output/version-1/final.csv", delimiter=",", skiprows=1).T).all()

run("'old/final.nc'", [[-1, 2.31], [0.1, 1]], refusal="it covers x from -1 to 2.3, but the mesh runs from -1 to 2.31")
run("'old/final.nc'", [0, 1], "equation=swe1d", "mesh.elements=2", refusal="a state of swe2d, but")
shutil.copy("old/final.nc", "lacking.nc")
with netCDF4.Dataset("lacking.nc", "a") as file:
    file.renameVariable("hv", "other")
run("'lacking.nc'", DOMAIN, refusal="no field hv")
whole = open("old/checkpoint.nc", "rb").read()
for damaged, refusal in (whole[:-99] + bytes([whole[-99] ^ 1]) + whole[-98:], "is wrong"), (whole[:-5], "is missing"):
    with open("damaged.nc", "wb") as file:
        file.write(damaged)
    run("'damaged.nc'", DOMAIN, refusal="its checksum " + refusal)
