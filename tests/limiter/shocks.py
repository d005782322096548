"""Shocks against exact solutions, and smooth flows against the scheme without the limiter."""
import numpy as np
from running import mesh, run, tube

SOD, DAM = ((1, 0, 1), (0.125, 0, 0.1), 0.2), ((1, 0), (0.2, 0), 0.07)
HARD = {"10,000:1 dam": ((1, 0), (1e-4, 0), 0.07),
        "water drawn apart": ((1, -5), (1, 5), 0.05),
        "double rarefaction": ((1, -2, 0.4), (1, 2, 0.4), 0.15),
        "blast": ((1, 0, 1000), (1, 0, 0.01), 0.012)}

for operator in ("dg4", "fd6"):
    for name, problem in (("Sod", SOD), ("5:1 dam", DAM)):
        error, variation, _ = tube(*problem, operator, 400)
        print("%s, %s: L1 error %.2e, variation %.3f" % (operator, name, error, variation))
        assert error < 2.5e-3 and variation < 1.15
    for name, problem in HARD.items():
        coarse, fine = (tube(*problem, operator, nodes) for nodes in (400, 1600))
        print("%s, %s: L1 error %.2e, then %.2e, variation %.3f" % (operator, name, coarse[0], fine[0], fine[1]))
        assert fine[0] < coarse[0] / 2.2 and fine[1] < 1.15

    # An equation with nothing positive, in any units: a shock of Burgers moves at the mean of its sides.
    for size in (1, 1e-9):
        table, _ = run("equation = 'burgers', mesh = { domain = { 0, 1 } }, boundary = 'open', time = { stop = %r },"
                       "initial = function(x) return { u = x < 0.25 and %r or 0 } end" % (1 / size, size),
                       *mesh(operator, 400))
        u = table["u"] / size
        assert abs(u - (table["x"] < 0.75)).mean() < 4e-3 and -5e-3 < u.min() and u.max() < 1.005, (u.min(), u.max())

    for case, nodes, stop in (("swe1d-manufactured", 100, 0.2), ("advection-wave", 100, 0.5),
                              ("swe2d-manufactured", 100, 0.01), ("bump", 200, 0.1)):
        settings = mesh(operator, nodes) + ("time.dt=2e-4", "time.stop=%r" % stop)
        settings += ("initial=nil",) if case == "bump" else ()
        (plain, _), (limited, _) = (run(case, *settings, "limiter=" + on) for on in ("false", "true"))
        assert max(abs(plain[name] - limited[name]).max() for name in plain.dtype.names) < 1e-12, (operator, case)

    table, summary = run("dam-break", *mesh(operator, 100), "time.stop=2")
    n = int(np.sqrt(len(table)))
    h, hu, hv = (table[name].reshape(n, n) for name in ("h", "hu", "hv"))
    lopsided = max(abs(a).max() for a in (h - h.T, h - h[::-1], hu - hv.T, hu + hu[:, ::-1]))
    print("%s, circular dam: symmetric to %.1e" % (operator, lopsided))
    assert lopsided < 1e-11 and abs(summary["totals"]["h"]["relative_change"]) < 1e-13
