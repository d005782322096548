"""Usage: fit_stepper.py DPSBP [SEED]   Prints the coefficients of specs/steppers/upwind144.lua.

Stage i is Y_i = Y_(i-1) + back_i (u - Y_(i-1)) + step_i dt F(Y_(i-1)), and the last also takes a share of one earlier
stage's Euler step. Under the conditions of order 4, it seeks the longest step that is stable on the spectra of upwinded
shallow water, each relative to the step of ssprk104."""
import itertools
import subprocess
import sys
import tempfile

import numpy as np
from scipy.optimize import minimize
from scipy.spatial import ConvexHull

STAGES, KEPT = 14, 6
# The operator, its elements and nodes, and how much of the gain is asked of it.
MESHES = (("dg3", 4, 4, 0.9), ("dg4", 3, 5, 1), ("dg5", 2, 6, 1), ("dg6", 2, 7, 1), ("dg8", 2, 9, 1),
          ("fd4", 1, 16, 0.9), ("fd6", 1, 18, 0.9), ("fd8", 1, 18, 0.9))
CASE = """return { equation = "swe2d", kernels = "plain", operator = %r, output = { pictures = false },
  mesh = { domain = { { 0, 1 }, { 0, 1 } }, elements = %d, nodes = %d },
  initial = function() return { h = 1, hu = 0.2, hv = 0.1 } end }"""


def spectrum(operator, elements, nodes, share):
    """Times the longest step of ssprk104, over its stages."""
    with tempfile.TemporaryDirectory() as folder:
        with open(folder + "/case.lua", "w") as file:
            file.write(CASE % (operator, elements, nodes))
        subprocess.check_output([sys.argv[1], "spectrum", folder + "/case.lua", "--out", folder, "--threads", "1"])
        table = np.loadtxt(folder + "/eigenvalues.csv", delimiter=",", skiprows=1)
    values = np.minimum(table[:, 0], 0) + 1j * abs(table[:, 1])
    for dt in np.linspace(14, 1, 1301) / abs(values).max():
        five = (1 + dt * values / 6) ** 5
        if abs(0.04 + 0.72 * five + 0.24 * five ** 2).max() < 1 + 1e-7:
            return share * dt * values / 10


def outline():
    values = np.concatenate([spectrum(*mesh) for mesh in MESHES])
    values = np.append(values, values.real.min())
    corners = values[ConvexHull(np.c_[values.real, values.imag]).vertices]
    edges = np.concatenate([np.linspace(a, b, 2 + int(50 * abs(a - b))) for a, b in zip(corners, np.roll(corners, -1))])
    return np.unique(np.round(edges[abs(edges) > 0.02], 3))


def stages(x, start, rate):
    """The stages, from any start and rate(i, Y_i)."""
    step, back, (share, kept_step) = x[:STAGES], np.append(0, x[STAGES:2 * STAGES - 1]), x[-3:-1]
    y = [start]
    for i in range(STAGES):
        y.append(y[i] + back[i] * (start - y[i]) + step[i] * rate(i, y[i]))
    y[-1] = y[-1] + share * (y[KEPT] - y[-2]) + kept_step * rate(KEPT, y[KEPT])
    return np.array(y)


def butcher(x):
    return stages(x, np.zeros(STAGES), lambda i, _: np.eye(STAGES)[i])


def weights(a):
    c = a.sum(1)
    return np.array([c ** 0, c, c ** 2, a @ c, c ** 3, c * (a @ c), a @ c ** 2, a @ a @ c])


EXACT = 1 / np.array([1, 2, 3, 6, 4, 8, 12, 24])


def conditions(x):
    a = butcher(x)
    return weights(a[:-1]) @ a[-1] - EXACT


def amplify(x, z):
    return stages(x, z ** 0, lambda _, y: z * y)


def margins(x, points):
    """Fast modes are damped, no stage amplifies any mode by much, and all stages lie within the step."""
    z = x[-1] * STAGES * points
    y, c = abs(amplify(x, z)), butcher(x).sum(1)[1:-1]
    return np.concatenate([1 - np.minimum(0.03, -z.real / 30) - y[-1], 2.5 - y[2:-1].max(1), c, 1 - c])


def embedded(x, points):
    """Of order 3, from u and two stages with their rates: the pair that makes least of the fast modes."""
    a, z, best = butcher(x), x[-1] * STAGES * points, (np.inf,)
    y, w = amplify(x, z), weights(a[:-1])
    for i, j in itertools.combinations(range(1, STAGES), 2):
        rows = np.array([a[i], a[j], np.eye(STAGES)[i], np.eye(STAGES)[j]])
        k = np.linalg.lstsq(w[:4] @ rows.T, EXACT[:4], rcond=None)[0]
        worst = abs(1 - k[0] - k[1] + (k[0] + z * k[2]) * y[i] + (k[1] + z * k[3]) * y[j] - y[-1]).max()
        misses = w @ rows.T @ k - EXACT
        if abs(misses[:4]).max() < 1e-14 and abs(misses[4]) > 1e-3 and worst < best[0]:
            best = (worst, i, j, k.tolist())
    return best


points, random, best = outline(), np.random.default_rng(int(sys.argv[2]) if sys.argv[2:] else 1), None
for _ in range(12):
    start = np.concatenate([random.uniform(0.05, 0.15, STAGES), random.uniform(0, 0.2, STAGES - 1), [0.2, 0.03, 0.7]])
    found = minimize(lambda x: -x[-1], start, method="SLSQP", options={"maxiter": 400, "ftol": 1e-9},
                     bounds=[(0.002, 0.4)] * STAGES + [(-0.5, 1)] * (STAGES - 1) + [(-1, 1), (-0.3, 0.3), (0.5, 2)],
                     constraints=({"type": "eq", "fun": conditions},
                                  {"type": "ineq", "fun": margins, "args": (points,)}))
    sound = abs(conditions(found.x)).max() < 1e-7 and margins(found.x, points).min() > -1e-5
    print("gain %.3f" % found.x[-1] if sound else "no solution", file=sys.stderr)
    if sound and (best is None or found.x[-1] > best[-1]):
        best = found.x
for _ in range(3):
    slopes = np.array([(conditions(best + 1e-7 * e) - conditions(best - 1e-7 * e)) / 2e-7 for e in np.eye(len(best))])
    best = best - np.linalg.lstsq(slopes.T, conditions(best), rcond=None)[0]
print("step", best[:STAGES].tolist(), "back", best[STAGES:-3].tolist(), "kept", best[-3:-1].tolist(), sep="\n")
print("embedded", embedded(best, points), "gain", best[-1], sep="\n")
