"""Gases and the heat equation, against published errors and exact solutions."""
import json
import math
import os
import subprocess

import numpy as np


def dpsbp(command, case, *settings, options=()):
    words = [word for s in ("output.pictures=false", "output.formats=false") + settings for word in ("--set", s)]
    done = subprocess.run(["dpsbp", command, case, "--overwrite", "--out", "out", "--threads", "1", *options, *words],
                          capture_output=True, text=True)
    assert done.returncode == 0, (settings, done.stderr)
    with open("out/summary.json") as file:
        return json.load(file)


def orders(case, levels, *settings):
    found = dpsbp("converge", case, *settings, options=("--levels", str(levels)))["order"]
    print(case, settings, found)
    return list(found.values())


# The stored errors of Stewart, Lee and Duru.
for published, *settings in ((2.373e-1, "operator=dg3"), (2.176e-2, "operator=dg4"),
                             (6.029e-3, "operator=fd6", "mesh.elements=4", "mesh.nodes=33")):
    summary = dpsbp("run", "isentropic-vortex", *settings)
    error = math.hypot(summary["l2_error"]["rho"], *summary["derived_l2_error"].values())
    assert abs(error / published - 1) < 1e-3, (settings, error)


def heat_error(name, elements):
    """Of sin(pi x) at t = 0.1, between ends held at 0: by dense matrices, exactly in time."""
    table = json.loads(subprocess.check_output(["dpsbp-gen", "export", name, "--format", "json"]))
    x, h, plus, minus = (np.array(table[key], float) for key in ("x", "h", "d_plus", "d_minus"))
    scale = h.sum() * elements
    x = np.concatenate([(x - x[0]) / scale + e / elements for e in range(elements)])
    gradient, divergence = (np.kron(np.eye(elements), d * scale) for d in (plus, minus))
    lift, root = scale / h[0], np.sqrt(np.tile(h, elements) / scale)
    for right in range(len(h), len(x), len(h)):
        gradient[right - 1, right - 1:right + 1] += (-lift, lift)
        divergence[right, right - 1:right + 1] += (-lift, lift)
    ends = np.diag([lift] + [0] * (len(x) - 2) + [-lift])
    rates, modes = np.linalg.eigh(root[:, None] * (divergence @ (gradient + ends) - ends @ ends) / root)
    start = root * np.sin(np.pi * x)
    return np.linalg.norm(modes @ (np.exp(0.1 * rates) * (modes.T @ start)) - start * np.exp(-0.1 * np.pi ** 2))


# Heat: a value at one end, and a value or a flux at the other.
with open("heat.lua", "w") as file:
    file.write("""return { equation = %r, mesh = { domain = { 0, 1 }, elements = 4 }, boundary = "exact",
      exact = function(x, t) return { u = math.exp(-9 * t) * math.sin(3 * x + 1) } end,
      time = { stop = 0.1 } }""" % (os.environ["SOURCE"] + "/tests/gas/diffusion.lua:heat1d"))
FLUX = "boundary={ 'exact', { kind = 'flux', value = function(t) return { u = 3 * math.exp(-9*t) * math.cos(4) } end }}"
SINE = "exact=function(x, t) return { u = math.exp(-math.pi ^ 2 * t) * math.sin(math.pi * x) } end"
for least, *mesh in ((3, "operator=dg3"), (4, "operator=dg4"),
                     (3.45, "operator=fd4", "mesh.elements=1", "mesh.nodes=17"),
                     (4.5, "operator=fd7", "mesh.elements=1", "mesh.nodes=17")):
    for slowest, *sides in ((-math.pi ** 2,), (-math.pi ** 2 / 4, FLUX)):
        rightmost = dpsbp("spectrum", "heat.lua", *mesh, *sides)["rightmost"]
        assert abs(rightmost["re"] / slowest - 1) < 2e-4, (mesh, sides, rightmost)
        assert abs(np.loadtxt("out/eigenvalues.csv", delimiter=",", skiprows=1)[:, 1]).max() < 1e-7  # it is symmetric
        assert min(orders("heat.lua", 4, *mesh, *sides)) > least
for name in ("dg3", "dg4"):
    for level in dpsbp("converge", "heat.lua", "operator=" + name, "mesh.elements=2", SINE)["levels"]:
        assert abs(level["l2_error"]["u"] / heat_error(name, level["elements"]) - 1) < 1e-3

# Three dimensions, with viscosity and walls.
for least, *settings in ((3, "operator=dg3"), (2, "operator=fd3", "mesh.elements=1", "mesh.nodes=7")):
    assert min(orders("gas3d-manufactured", 3, *settings)) > least

summary = dpsbp("run", "couette")
assert max(summary["derived_l2_error"].values()) < 1e-5 and abs(summary["totals"]["rho"]["inflow"]) < 1e-14
assert dpsbp("spectrum", "couette", "initial=nil")["stable"]
REST = "exact=function() return { rho = 1, rho_u = 0, rho_v = 0, E = 3 } end"
for kind in ("wall", "no-slip", "open", "exact"):
    assert dpsbp("spectrum", "couette", "boundary=%r" % kind, "initial=nil", REST)["stable"], kind

# Toro's star states of Sod's tube.
dpsbp("run", "sod")
table = np.genfromtxt("out/final.csv", delimiter=",", names=True)
for x, rho in ((0.58, 0.42632), (0.77, 0.26557)):
    assert abs(np.interp(x, table["x"], table["rho"]) / rho - 1) < 5e-3
    assert abs(np.interp(x, table["x"], table["rho_u"]) / rho / 0.92745 - 1) < 5e-3
