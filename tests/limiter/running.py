"""Runs cases with the limiter, and solves Riemann problems exactly."""
import json
import os
import subprocess

import numpy as np
from scipy.optimize import brentq

GAS = os.environ["SOURCE"] + "/tests/limiter/gas.lua"
G = 9.81


def run(case, *settings):
    """Returns the final table and the summary. `case` is a shipped one's name, or the keys of a table."""
    if "=" in case:
        with open("case.lua", "w") as file:
            file.write("return { limiter = true, %s }" % case)
        case = "case.lua"
    words = [word for s in ("output.pictures=false", "output.formats=false") + settings for word in ("--set", s)]
    done = subprocess.run(["dpsbp", "run", case, "--overwrite", "--out", "out"] + words, capture_output=True, text=True)
    assert done.returncode == 0, (settings, done.stderr)
    with open("out/summary.json") as file:
        return np.genfromtxt("out/final.csv", delimiter=",", names=True), json.load(file)


def mesh(operator, nodes):
    """About so many nodes along each direction, in elements of 50 for finite differences."""
    each = int(operator[2:]) + 1 if operator.startswith("dg") else 50
    return "operator=" + operator, "mesh.elements=%d" % (nodes // each), "mesh.nodes=%d" % each


def polytropic(gamma, left, right, speeds, isentropic=False):
    """The density at each x / t. States are (density, velocity, pressure). Shallow water is isentropic with
    gamma = 2, shocks included."""
    def behind(state, p):
        rho, _, p0 = state
        c = np.sqrt(gamma * p0 / rho)
        density = rho * (p / p0) ** (1 / gamma)
        if p <= p0:
            return density, 2 * c / (gamma - 1) * ((p / p0) ** ((gamma - 1) / 2 / gamma) - 1)
        if not isentropic:
            density = rho * ((gamma + 1) * p + (gamma - 1) * p0) / ((gamma - 1) * p + (gamma + 1) * p0)
        return density, np.sqrt((p - p0) * (1 / rho - 1 / density))

    p = brentq(lambda p: behind(left, p)[1] + behind(right, p)[1] + right[1] - left[1], 1e-30, 1e9, xtol=1e-300)
    u = left[1] - behind(left, p)[1]

    def side(state, sign):
        rho, u0, p0 = state
        density, c = behind(state, p)[0], np.sqrt(gamma * p0 / rho)
        if p > p0:
            return np.where(sign * (speeds - (density * u - rho * u0) / (density - rho)) > 0, rho, density)
        fan = (2 * c + (gamma - 1) * sign * (speeds - u0)) / (gamma + 1)
        return np.clip(rho * (np.maximum(fan, 0) / c) ** (2 / (gamma - 1)), density, rho)

    return np.where(speeds < u, side(left, -1), side(right, 1))


def tube(left, right, stop, operator, nodes, *settings):
    """States are (h, u) or (rho, u, p). Returns the L1 error of the first field, its total variation over the
    exact one, and the summary."""
    water = len(left) == 2

    def state(s):
        if water:
            return "{ h = %r, hu = %r }" % (s[0], s[0] * s[1])
        return "{ rho = %r, m = %r, E = %r }" % (s[0], s[0] * s[1], s[2] / 0.4 + s[0] * s[1] ** 2 / 2)

    table, summary = run(
        "%s, boundary = 'open', mesh = { domain = { 0, 1 } }, time = { stop = %r },"
        "initial = function(x) return x < 0.5 and %s or %s end"
        % ("equation = 'swe1d', parameters = { g = 9.81 }" if water else "equation = %r" % GAS, stop, state(left),
           state(right)), *mesh(operator, nodes), *settings)
    x, value = table["x"], table["h" if water else "rho"]
    ends = [(*s, G * s[0] ** 2 / 2) if water else s for s in (left, right)]
    if right[0] == 0:
        exact = np.clip((2 * np.sqrt(G * left[0]) - (x - 0.5) / stop), 0, 3 * np.sqrt(G * left[0])) ** 2 / (9 * G)
    else:
        exact = polytropic(2 if water else 1.4, *ends, (x - 0.5) / stop, water)
    error = abs(value - exact)
    assert value.min() >= 0
    assert all(abs(total["relative_change"]) < 1e-12 for total in summary["totals"].values() if "inflow" in total)
    variation = abs(np.diff(value)).sum() / abs(np.diff(exact)).sum()
    return ((error[1:] + error[:-1]) / 2 * np.diff(x)).sum(), variation, summary
