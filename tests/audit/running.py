"""Tables as the solver's operators."""

import json
import re
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import numpy

from tables import GENERATOR, closure_of, doubles, export, replaced, run, shipped, single, spelled, value_at
from textbook import arrays, as_table, gauss, ring

SOLVER = str(Path(GENERATOR).with_name("dpsbp"))
CASE = """return { equation = "burgers", operator = "%s", mesh = { domain = { -1, 1 }, elements = 3, nodes = %s },
  initial = function(x) return { u = 2 + math.sin(math.pi * x) / 2 } end, kernels = %s,
  time = { stop = 0.1, dt = 0.002 }, output = { pictures = {} } }"""


class Running(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder, self.runs = Path(folder.name), 0

    def file(self, name, contents):
        (self.folder / name).write_text(contents if isinstance(contents, str) else json.dumps(contents))
        return name

    def start(self, operator, nodes="nil", kernels='"plain"', program=SOLVER):
        self.runs += 1
        self.out = self.folder / f"run-{self.runs}"
        case = self.folder / self.file("case.lua", CASE % (operator, nodes, kernels))
        return subprocess.run([program, "run", case, "--out", self.out], capture_output=True, text=True, check=False)

    def solve(self, *arguments, **options):
        result = self.start(*arguments, **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.notes, self.summary = result.stderr, json.loads((self.out / "summary.json").read_text())
        return numpy.loadtxt(self.out / "final.csv", delimiter=",", skiprows=1)

    def check_same(self, ours, theirs, tolerance=1e-13):
        numpy.testing.assert_allclose(theirs, ours, rtol=0, atol=tolerance)

    def test_an_export_runs_as_its_spec_on_any_node_count(self):
        for name, ending, counts in (("fd5", "csv", (8, 9, 37)), ("fdopt8", "mtx", (16, 40)), ("drp4", "json", (23,))):
            table = self.file(f"{name}.{ending}", export(name, "--format", ending))
            for nodes in counts:
                self.check_same(self.solve(name, nodes), self.solve(table, nodes))
        self.assertNotIn("digits", self.notes)
        self.assertIn("use at least 12", self.start(table, 11).stderr)

    def test_an_exact_table_gives_the_same_bits(self):
        table = self.file("exact.json", closure_of(shipped("fd6", "--fractions"), 6, 10))
        self.check_same(self.solve("fd6", 20), self.solve(table, 20), 0)

    def test_fused_and_not_mistaken_for_its_namesake(self):
        for name, namesake, nodes in (("dg3", "dg4", "nil"), ("fd5", "fd4", 21)):
            table = self.file(f"{namesake}.csv", "Do not return this table\n" + export(name, "--format", "csv"))
            self.check_same(self.solve(name, nodes), self.solve(table, nodes, "nil"))
            self.assertNotEqual(self.summary["kernels"], "plain")
            self.solve(table, nodes, "nil")
            self.assertNotIn("making", self.notes)

    def test_an_element_keeps_the_kernel_of_its_spec(self):
        equation = Path(__file__).parents[2] / "specs/equations/advection.lua"
        self.file("table.json", export("dg6", "--format", "json"))
        costs = []
        for operator in ("dg6", self.folder / "table.json"):
            self.assertEqual(run("prepare", operator, equation, "-o", self.folder, "--isa", "portable").returncode, 0)
            costs.append(re.findall(r"([\d.]+) flops", (self.folder / "rate.c").read_text()))
        self.assertTrue(costs[0] and costs[0] == costs[1], costs)

    def test_a_folder(self):
        (self.folder / "parts").mkdir()
        for name, part in arrays(single(shipped("central4"))).items():
            numpy.savetxt(self.folder / f"parts/{name}.csv", part, delimiter=",")
        self.check_same(self.solve("central4", 12), self.solve("parts/", 12, "nil"))
        self.assertNotEqual(self.summary["kernels"], "plain")
        self.file("parts/h.csv", "1\n" * 15)
        self.assertIn("fails the audit", self.start("parts/", 12).stderr)

    def test_few_digits_conserve_and_say_so(self):
        for name, nodes in (("fd6", 30), ("fdopt5", 8), ("central4", 15), ("dg4", "nil")):
            exact = self.solve(name, nodes)
            for digits in (5, 8):
                table = self.file("short.json", export(name, "--format", "json", "--digits", digits))
                self.check_same(exact, self.solve(table, nodes), 10 ** (2.5 - digits))
                self.assertLess(abs(self.summary["totals"]["u"]["relative_change"]), 2e-15, (name, digits))
                self.assertLess(self.summary["entropy_rate"], 1e-13)
                self.solve(table, nodes)
                self.assertIn(f"short is good to {digits} digits", self.notes)

    def test_what_runs_is_summation_by_parts(self):
        """On the numbers that the solver gets, at a node count that the table did not have."""
        self.file("short.json", export("fd7", "--format", "json", "--digits", 5))
        self.assertEqual(run("prepare", self.folder / "short.json", "-o", self.folder).returncode, 0)
        *_, rows, columns, reach, numbers, _ = json.loads((self.folder / "table.json").read_text())
        n, numbers = 100, numpy.array(numbers)
        h = numpy.ones(n)
        h[:rows] = h[: -rows - 1:-1] = numbers[rows:2 * rows]
        weighted = []
        for sign, part in zip((-1, 1), numbers[2 * rows:].reshape(2, -1)):
            stencil = part[rows * columns:]
            m = sum(stencil[abs(k)] * (sign if k < 0 else 1) * numpy.eye(n, k=k) for k in range(-reach, reach + 1))
            m[:rows, :columns] = part[: rows * columns].reshape(rows, columns)
            m[-rows:] = sign * m[:rows][::-1, ::-1]
            weighted.append(h[:, None] * m)
        q, s = weighted
        self.check_same(q + q.T, numpy.diag([-1] + [0] * (n - 2) + [1]), 1e-15)
        self.check_same([q.sum(axis=1), s.sum(axis=1), s.sum(axis=0)], 0, 1e-15)
        self.assertLess(numpy.linalg.eigvalsh(s).max(), 1e-14)

    def test_refusals(self):
        fd3 = shipped("fd3", "--nodes", 9, "--fractions")
        place = ("d_plus", 1, 2)
        typo = replaced(spelled(fd3, doubles), place, doubles(value_at(fd3, place) + Fraction(1, 10**6)))
        uneven = {"x": [0, 1, 3], "h": ["1/2", "3/2", 1], "d": [[-1, 1, 0], ["-1/3", 0, "1/3"], [0, "-1/2", "1/2"]]}
        for table, status, message in (
            (typo, 1, "fails the audit, and is not run"),
            (typo, 1, "d_plus(1, 2) is 14.400001"),
            (gauss(4), 2, "cannot run a generalised operator"),
            (ring([-1, 1], 0, 6), 2, "cannot run a periodic operator"),
            (uneven, 2, "cannot run an asymmetric operator"),
            (shipped("fd10", "--nodes", 24), 2, "cannot run an element of 24 nodes"),
            (self.stable_only_when_short(0.51), 1, "dissipation fails for coupled elements of 49 nodes"),
            (self.stable_only_when_short(0.5002), 1, "A.4 fails on 256 nodes"),
        ):
            result = self.start(self.file("bad.json", table), 40)
            self.assertNotEqual(result.returncode, 0, message)
            self.assertIn(message, result.stderr)
            self.assertFalse((self.out / "final.csv").exists())
            made = run("solver", self.folder / "bad.json", "-o", self.folder / "program")
            self.assertEqual(made.returncode, status, message)
            self.assertIn(message, made.stderr)

    @staticmethod
    def stable_only_when_short(beside):
        """S = -Delta' M Delta, where M is tridiagonal and definite only while it is small."""
        table = arrays(shipped("central2", "--nodes", 13))
        delta = numpy.diff(numpy.eye(13), axis=0)
        s = -delta.T @ (numpy.eye(12) + beside * (numpy.eye(12, k=1) + numpy.eye(12, k=-1))) @ delta
        half = s / table["h"][:, None] / 2
        return as_table(**{**table, "d_plus": table["d_plus"] + half, "d_minus": table["d_minus"] - half})

    def test_a_program_of_its_own(self):
        table = self.folder / self.file("2 mine.csv", export("fd3", "--format", "csv", "--digits", 12))
        made = run("solver", table, "advection", "burgers", "-o", self.folder / "program")
        self.assertEqual(made.returncode, 0, made.stderr)
        self.assertIn("good to 12 digits", made.stderr)
        self.check_same(self.solve("fd3", 14), self.solve("table2_mine", 14, "nil", self.folder / "program"), 1e-10)
        self.assertNotEqual(self.summary["kernels"], "plain")


unittest.main()
