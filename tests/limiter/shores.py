"""Dry land, against exact solutions."""
import numpy as np
from running import run, tube


def conserves_mass(summary):
    return abs(summary["totals"]["h"]["relative_change"]) < 1e-12


# A lake with an island, and a beach that runs into the walls.
ISLAND = """equation = 'swe2d', parameters = { g = 9.81, manning = 0.03 }, boundary = 'wall', time = { stop = 1 },
  mesh = { domain = { { 0, 1 }, { 0, 1 } }, elements = 7 }, fixed = { b = bed },
  initial = function(x, y) return { h = math.max(0, 0.3 - bed(x, y)), hu = 0, hv = 0 } end""".replace(
    "bed", "(function(x, y) return 0.5 * math.exp(-40 * ((x - 0.4) ^ 2 + (y - 0.55) ^ 2)) + 0.4 * x ^ 8 end)")
for settings in (("operator=dg3",), ("operator=dg6", "kernels=plain", "form=flux", "upwind.rule=lax-friedrichs")):
    table, summary = run(ISLAND, *settings)
    x, y = table["x"], table["y"]
    depth = np.maximum(0, 0.3 - 0.5 * np.exp(-40 * ((x - 0.4) ** 2 + (y - 0.55) ** 2)) - 0.4 * x ** 8)
    assert (depth == 0).sum() > 40
    assert max(abs(table["h"] - depth).max(), abs(table["hu"]).max(), abs(table["hv"]).max()) < 1e-12, settings

# Ritter's dam break onto a dry bed. Friction in its thin tip leaves the step as it is.
coarse, fine = (tube((1, 0), (0, 0), 0.07, "dg3", nodes) for nodes in (400, 1600))
print("Ritter:", coarse[0], fine[0])
assert coarse[0] < 2.5e-3 and fine[0] < coarse[0] / 3
_, summary = run("equation = 'swe1d', parameters = { g = 9.81, manning = 0.1 }, operator = 'dg3', boundary = 'wall',"
                 "mesh = { domain = { 0, 1 }, elements = 100 }, time = { stop = 0.07 },"
                 "initial = function(x) return { h = x < 0.5 and 1 or 0, hu = 0 } end")
assert summary["steps"] <= coarse[2]["steps"] and conserves_mass(summary)

# Thacker's plane surface goes once round a paraboloid: Journal of Fluid Mechanics 107 (1981), 499.
OMEGA = np.sqrt(2 * 9.81 * 0.1)
BOWL = """equation = 'swe2d', parameters = { g = 9.81 }, operator = 'dg3', boundary = 'wall', time = { stop = %r },
  mesh = { domain = { { -2, 2 }, { -2, 2 } } }, fixed = { b = function(x, y) return 0.1 * (x * x + y * y - 1) end },
  initial = function(x, y)
    local h = math.max(0, 0.1 * (1 - (x - 0.5) ^ 2 - y * y))
    return { h = h, hu = 0, hv = 0.5 * %r * h }
  end""" % (2 * np.pi / OMEGA, OMEGA)
errors = []
for elements in (16, 32, 64):
    table, summary = run(BOWL, "mesh.elements=%d" % elements)
    exact = np.maximum(0, 0.1 * (1 - (table["x"] - 0.5) ** 2 - table["y"] ** 2))
    errors.append(abs(table["h"] - exact).sum() / exact.sum())
    print("Thacker:", elements, errors[-1], summary["steps"], summary["rejected_steps"])
    assert table["h"].min() >= 0 and conserves_mass(summary)
assert errors[1] < errors[0] / 2 and errors[2] < errors[1] / 2 and errors[2] < 0.02

# A flood fills an empty channel with just what is let in.
table, summary = run("equation = 'swe1d', parameters = { g = 9.81, manning = 0.03 }, operator = 'dg3', time = { stop = 20 },"
                     "mesh = { domain = { 0, 100 }, elements = 50 }, fixed = { b = function(x) return -x / 100 end },"
                     "boundary = { { kind = 'discharge', inward = 0.1 }, 'wall' },"
                     "initial = function() return { h = 0, hu = 0 } end")
print("flood:", summary["totals"]["h"], summary["steps"])
assert conserves_mass(summary) and abs(summary["totals"]["h"]["final"] / 2 - 1) < 0.03

# The shipped run-up follows Synolakis's law.
run("run-up", "output.formats=netcdf", "output.snapshots=false")
import xarray  # noqa: E402
with xarray.open_dataset("out/final.nc") as data:
    height = float(data.b.where(data.max_h > 1e-4).max())
print("run-up:", height)
assert abs(height / 0.089 - 1) < 0.06
