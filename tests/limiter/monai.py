"""The Monai valley against its measurements. A coarse mesh gets the gauges, but not the narrow valley; with the
argument `whole` it runs the shipped mesh, and checks the run-up too."""
import os
import shutil
import sys

import numpy as np
import xarray
from running import run

shutil.copy(os.environ["SOURCE"] + "/specs/cases/monai.lua", ".")
for name in ("depth.txt", "wave.txt"):
    shutil.copy(os.environ["REFERENCE"] + "/../data/monai/" + name, ".")
whole = sys.argv[1:] == ["whole"]
_, summary = run("monai.lua", "output.formats=netcdf", *() if whole else ("mesh.elements={ 48, 30 }", "time.stop=19"))
assert abs(summary["totals"]["h"]["relative_change"]) < 1e-12
probes = np.genfromtxt("out/probes.csv", delimiter=",", names=True)
for gauge, height, time in (("g5", 0.0369, 18.35), ("g7", 0.0390, 17.0), ("g9", 0.0454, 16.85)):
    k = probes[gauge + "_surface"].argmax()
    print(gauge, probes[gauge + "_surface"][k], probes["time"][k])
    assert abs(probes[gauge + "_surface"][k] / height - 1) < 0.15 and abs(probes["time"][k] - time) < 0.5
with xarray.open_dataset("out/final.nc") as data:
    valley = (abs(data.x - 5.16) < 0.1) & (abs(data.y - 1.88) < 0.1)
    run_up = float(data.b.where(valley & (data.max_h > 1e-3)).max())
print("run-up:", run_up)
assert not whole or 0.075 < run_up < 0.105
