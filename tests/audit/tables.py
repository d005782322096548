"""Operator tables for the tests: dictionaries of x, h, and d_plus and d_minus or the like, whose entries are text."""

import copy
import json
import os
import subprocess
import tempfile
from fractions import Fraction
from pathlib import Path

PARTS = ("x", "h", "d_plus", "d_minus")
GENERATOR = str(Path(os.environ.get("BIN", "build/bin")) / "dpsbp-gen")


def run(*arguments):
    return subprocess.run([GENERATOR, *map(str, arguments)], capture_output=True, text=True, check=False)


def export(*arguments):
    result = run("export", *arguments)
    assert result.returncode == 0, result.stderr
    return result.stdout


def shipped(name, *options):
    table = json.loads(export(name, "--format", "json", *options), parse_float=str, parse_int=str)
    return {part: table[part] for part in PARTS}


def audit_files(*arguments):
    """The reports, once the exit status has been found to agree with them."""
    result = run("audit", "--json", *arguments)
    assert result.returncode in (0, 1) and result.stdout, result.stderr
    reports = json.loads(result.stdout)
    reports = reports if isinstance(reports, list) else [reports]
    assert (result.returncode == 0) == all(report["passed"] for report in reports), result.stderr
    return reports


def audit(tables, *options):
    reports = []
    for start in range(0, len(tables), 200):
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, f"{i}.json") for i, _ in enumerate(tables[start:start + 200])]
            for path, table in zip(paths, tables[start:]):
                path.write_text(json.dumps(table))
            reports += audit_files(*options, *paths)
    return reports


def spelled(table, spell, parts=None):
    """With spell(value) for each entry of the parts, or of all."""

    def walk(entry):
        return [walk(item) for item in entry] if isinstance(entry, list) else spell(Fraction(entry))

    return {part: walk(table[part]) if part in (parts or table) else table[part] for part in table}


def doubles(value):
    return repr(float(value))


def places(table):
    """Of all entries, as (part, row, column) from 1; x and h have no column."""
    return [
        (part, i, j)
        for part, rows in table.items()
        for i, row in enumerate(rows, 1)
        for j in (range(1, len(row) + 1) if isinstance(row, list) else [None])
    ]


def single(table):
    """Of an operator with D+ = D-."""
    return {"x": table["x"], "h": table["h"], "d": table["d_plus"]}


def weighted(table, skew=False):
    """With Q = H D, or H D - B/2, for each D. A closure has no right end."""

    def entry(matrix, i, j):
        boundary = (i == j == len(matrix[0]) - 1) - (i == j == 0)
        return str(Fraction(table["h"][i]) * Fraction(matrix[i][j]) - Fraction(skew * boundary, 2))

    def times_h(matrix):
        return [[entry(matrix, i, j) for j in range(len(row))] for i, row in enumerate(matrix)]

    return dict(("q" + k[1:], times_h(v)) if k[0] == "d" else (k, v) for k, v in table.items())


def closure_of(table, rows, columns):
    """The left end of a table, scaled to the spacing 1 of its row after those, if it has one."""
    dx = Fraction(table["h"][rows]) if rows < len(table["h"]) else 1
    return {
        part: [
            [str(Fraction(v) * (dx if part[0] == "d" else 1)) for v in row[:columns]]
            if isinstance(row, list)
            else str(Fraction(row) / dx)
            for row in entries[:rows]
        ]
        for part, entries in table.items()
    }


def value_at(table, place):
    part, row, column = place
    return Fraction(table[part][row - 1][column - 1] if column else table[part][row - 1])


def replaced(table, place, text):
    part, row, column = place
    table = {**table, part: copy.deepcopy(table[part])}
    if column:
        table[part][row - 1][column - 1] = text
    else:
        table[part][row - 1] = text
    return table


def swapped(table):
    return {**table, "d_plus": table["d_minus"], "d_minus": table["d_plus"]}


def mends(report):
    return {(m["part"], m["row"], m["column"]): Fraction(m["value"]) for m in report.get("mends", [])}


def check_typos(table, where, spell, error=Fraction(1, 10**6), accuracy=1e-11):
    """Each entry in turn is made wrong. The audit must fail, and name that entry and its true value."""
    wrong = [replaced(table, place, spell(value_at(table, place) + error)) for place in where]
    for place, report in zip(where, audit(wrong), strict=True):
        assert not report["passed"], (place, report)
        assert list(mends(report)) == [place], (place, report)
        assert abs(mends(report)[place] - value_at(table, place)) <= accuracy, (place, report)


def published(folder):
    """The closures of operators.json in a folder of reference data, or None."""
    path = Path(folder, "operators.json")
    return json.loads(path.read_text())["operators"] if path.exists() else None


def assemble(closure, nodes):
    """A published closure on so many nodes, at unit interior spacing and with the digits it was given."""

    def both_ends(values, count):
        return values + ["1"] * (count - 2 * len(values)) + values[::-1]

    def padded(row, before):
        return ["0"] * before + row + ["0"] * (nodes - before - len(row))

    def negated(text):
        return text[1:] if text[0] == "-" else "-" + text

    x = [Fraction(0)]
    for gap in both_ends(closure.get("gaps", []), nodes - 1):
        x.append(x[-1] + Fraction(gap))
    rows = closure["rows"]
    d_plus = [padded(row, 0) for row in closure["left"]]
    d_plus += [padded(closure["interior"], i + closure["first"]) for i in range(rows, nodes - rows)]
    d_plus += [padded(row, 0)[::-1] for row in closure["right"][::-1]]
    return {
        "x": [doubles(node) for node in x],
        "h": both_ends(closure["weights"], nodes),
        "d_plus": d_plus,
        "d_minus": [[negated(entry) for entry in row[::-1]] for row in d_plus[::-1]],
    }
