"""Writes comparison.md and comparison.png: the project's operators against the published ones.

Usage, from the project's root: python3 -B tests/audit/comparison.py [FOLDER]     (default: docs)
$BIN holds dpsbp-gen (default: build/bin). The 2026 operators are compared if $REFERENCE (default:
../shared/reference) holds their closures; only their figures are written.
"""

import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy
import scipy.linalg

from tables import PARTS, assemble, audit, audit_files, published, shipped

FD, DRP = range(4, 10), range(4, 8)
AUDITED_NODES, OTHER_NODES = 49, (37, 64, 101)
WAVES = (2, 3, 4, 6), (5, 7, 9)  # the audit's, and shorter ones
ORIGINS = {
    "fd": "Mattsson 2017",
    "shifted": "Mattsson, Niemelä, Winters 2026",
    "fdopt": "fdopt",
    "drp": "Williams and Duru 2024",
    "drpopt": "drpopt",
}

PAGE = """# Comparison with the published operators

![Wave error and spectral radius by order](comparison.png)

`python3 -B tests/audit/comparison.py` writes this page and its picture from the reports of `dpsbp-gen audit`.
The wave error is that of periodic advection for one period on 49 nodes, and the time step goes as the inverse of the
spectral radius; [audit.md](audit.md) defines both. Lower is better. The project's operators, in bold, were
optimised for this wave error, so these ratios flatter them; see [other grids](#on-other-grids).
The ratio is to the best published operator of the same order and family.

## Finite differences

{fd}

## Dispersion-relation-preserving operators

{drp}

## On other grids

The same ratio, on node counts that no search saw: first for the audit's waves, m = 2, 3, 4, 6, \
and then for m = 5, 7, 9.
The command computes these errors with SciPy, from the matrices of `dpsbp-gen export`, and checks that this gives the
audit's on 49 nodes.

{grids}

## Sources

- `fd4`–`fd9`: Mattsson, J. Comput. Phys. 335:283–310 (2017), derived here from their free parameters.
- `drp4`–`drp7`: Williams and Duru, SIAM J. Numer. Anal. 62(4):1565–1588 (2024), derived likewise.
- Mattsson, Niemelä and Winters, arXiv:2602.05727 (2026), on shifted grids. The project does not ship their tables.
  The command audits them as outside files if `$REFERENCE/operators.json` has them, and otherwise leaves them out.
"""

STYLE = """set terminal pngcairo noenhanced font 'sans,11' size 1000,720
set encoding utf8
set output 'comparison.png'
set multiplot layout 2,2
set tics out nomirror
set grid lc rgb '#dddddd'
set xtics 1
set xlabel 'order'
set logscale y
"""
PENS = {"fd": "'#0072b2' pt 7", "drp": "'#0072b2' pt 7", "shifted": "'#009e73' pt 9"}


def measure(closures):
    """Reports by family and order."""
    keys = [(f, p) for f in ("fd", "fdopt") for p in FD] + [(f, p) for f in ("drp", "drpopt") for p in DRP]
    reports = dict(zip(keys, audit_files(*(f"{family}{p}" for family, p in keys))))
    if closures:
        reports.update(zip((("shifted", p) for p in FD), audit([assemble(closures[f"shifted{p}"], 49) for p in FD])))
    assert all(report["passed"] for report in reports.values())
    return reports


def table(reports, families, orders):
    *theirs, ours = families
    rows = ["| Order | Operator | Wave error | Ratio | Radius | Dispersion error | Boundary rows |", "|---" * 7 + "|"]
    for p in orders:
        best = min(reports[family, p]["wave_error"] for family in theirs)
        for family in families:
            r = reports[family, p]
            name = {ours: f"**`{ours}{p}`**", "shifted": ORIGINS["shifted"]}.get(family, f"`{family}{p}`")
            rows.append(
                f"| {p} | {name} | {r['wave_error']:.2e} | {r['wave_error'] / best:.3f} | {r['spectral_radius']:.2f} "
                f"| {r['dispersion_error']:.2%} | {r['boundary_rows']} |"
            )
    return "\n".join(rows)


def wave_errors(closures, family, p, nodes):
    """One for each set of WAVES."""
    name = f"{family}{p}"
    given = assemble(closures[name], nodes) if family == "shifted" else shipped(name, "--nodes", nodes)
    x, h, _, minus = (numpy.vectorize(lambda text: float(Fraction(text)))(given[part]) for part in PARTS)
    length = x[-1] - x[0]
    x, h, a = x / length, h / length, -minus * length
    a[0, [0, -1]] += [-1 / h[0], 1 / h[0]]
    period = scipy.linalg.expm(a)
    sets = (numpy.exp(2j * numpy.pi * numpy.outer(x, waves)) for waves in WAVES)
    return [numpy.exp(numpy.log(h @ abs(period @ f - f) ** 2).mean() / 2) for f in sets]


def grid_rows(closures, reports, families, orders):
    *theirs, ours = families
    for p in orders:
        errors = {(f, n): wave_errors(closures, f, p, n) for f in families for n in (AUDITED_NODES, *OTHER_NODES)}
        assert all(abs(errors[f, AUDITED_NODES][0] / reports[f, p]["wave_error"] - 1) < 1e-6 for f in families)
        ratios = (errors[ours, n][k] / min(errors[f, n][k] for f in theirs) for k in (0, 1) for n in OTHER_NODES)
        yield f"| **`{ours}{p}`** | " + " | ".join(f"{ratio:.2f}" for ratio in ratios) + " |"


def grid_table(closures, reports, *groups):
    columns = [f"{n} nodes{which}" for which in ("", ", short waves") for n in OTHER_NODES]
    head = ["| Operator | " + " | ".join(columns) + " |", "|---" * (1 + len(columns)) + "|"]
    return "\n".join(head + [row for group in groups for row in grid_rows(closures, reports, *group)])


def panel(reports, families, orders, key, settings):
    pen = "'#d55e00' pt 5"
    plots = ", ".join(f"'-' with linespoints lw 2 lc rgb {PENS.get(f, pen)} title '{ORIGINS[f]}'" for f in families)
    data = "".join("".join(f"{p} {reports[f, p][key]}\n" for p in orders) + "e\n" for f in families)
    return f"{settings}\nplot [{orders[0] - 0.3}:{orders[-1] + 0.3}] {plots}\n{data}"


def main():
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "docs")
    closures = published(os.environ.get("REFERENCE", "../shared/reference"))
    reports = measure(closures)
    fd = [family for family in ("fd", "shifted", "fdopt") if (family, 4) in reports], FD
    drp = ["drp", "drpopt"], DRP
    error = "set ylabel 'wave error'; set format y '%.0e'; set key bottom left reverse Left; set yrange [3e-6:0.1]"
    radius = "set ylabel 'spectral radius'; set format y '%g'; unset key; set yrange [1:20]; set ytics (1,2,3,5,10,20)"
    script = STYLE
    script += panel(reports, *fd, "wave_error", f"{error}; set title 'Finite differences'")
    script += panel(reports, *drp, "wave_error", "set title 'DRP'")
    script += panel(reports, *fd, "spectral_radius", f"{radius}; unset title")
    script += panel(reports, *drp, "spectral_radius", "")
    subprocess.run(["gnuplot"], input=script.encode(), cwd=folder, check=True)
    page = PAGE.format(fd=table(reports, *fd), drp=table(reports, *drp), grids=grid_table(closures, reports, fd, drp))
    (folder / "comparison.md").write_text(page, "utf-8")


main()
