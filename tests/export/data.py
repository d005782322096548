"""Other programs' readers open the exports, and find the right numbers in them."""

import csv
import io
import json
import re
import sys
import unittest
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path

import numpy
import scipy.io

sys.path.append(str(Path(__file__).parents[1] / "audit"))
from tables import PARTS, audit, export, run, shipped  # noqa: E402


class Data(unittest.TestCase):
    def test_the_formats_agree(self):
        options = ("drp5", "--nodes", 15, "--format")
        table = json.loads(export(*options, "json"))
        self.assertEqual(list(table), ["format_version", *PARTS])
        wide = numpy.column_stack([table[part] for part in PARTS])
        header, *rows = csv.reader(io.StringIO(export(*options, "csv")))
        self.assertEqual(header[:3] + header[-1:], ["x", "h", "d_plus_1", "d_minus_15"])
        numpy.testing.assert_array_equal(numpy.array(rows, dtype=float), wide)
        numpy.testing.assert_array_equal(scipy.io.mmread(io.StringIO(export(*options, "mtx"))).toarray(), wide)
        x = wide[:, 0]
        self.assertEqual((x[0], x[-1]), (0, 1))
        numpy.testing.assert_allclose(wide[:, 2:17] @ x**2, 2 * x, atol=1e-13)

    def test_digits_are_correctly_rounded(self):
        exact = [Fraction(entry) for row in shipped("fd8", "--fractions")["d_plus"] for entry in row]
        for digits in (1, 2, 7, 60):
            written = [Decimal(entry) for row in shipped("fd8", "--digits", digits)["d_plus"] for entry in row]
            for value, decimal in zip(exact, written, strict=True):
                unit = Fraction(10) ** (decimal.adjusted() + 1 - digits)
                self.assertLessEqual(abs(Fraction(decimal) - value), unit / 2)
        self.assertEqual([float(entry) for row in shipped("fd8")["d_plus"] for entry in row], list(map(float, exact)))

    def test_digits_beyond_the_default_precision(self):
        table = shipped("dg3", "--digits", 500)
        with localcontext() as context:
            context.prec = 520
            self.assertLess(abs(Decimal(table["x"][1]) - (1 - 1 / Decimal(5).sqrt()) / 2), Decimal("1e-500"))
        self.assertTrue(audit([table])[0]["passed"])

    def test_latex(self):
        text = export("fd4", "--format", "latex", "--fractions")
        for entry in (r"h_{1} &= \frac{49}{144}", r"d^+_{1,1} &= -\frac{75}{49}", r"d^+_{i,i-1} &= -\frac{1}{4}"):
            self.assertIn(entry, text)
        text = export("dg2", "--format", "latex", "--digits", 4)
        self.assertEqual(len(re.findall(r"d\^[+-]_\{\d,\d\} &=", text)), 18)
        self.assertIn("h_{2} &= 0.6667", text)

    def test_refusals(self):
        for arguments, message in (
            ("fd4", "--format"),
            ("fd4 --format jsno", 'did you mean "json"'),
            ("fd4 --format csv --nodes 7", "at least 8 nodes"),
            ("fd4 --format csv --nodes 1000000", "1025"),
            ("dg4 --format csv --nodes 7", "dg4 has 5 nodes"),
            ("dg4 --format csv --fractions", "use --digits"),
            ("fd4 --format mtx --fractions", "no fractions"),
            ("fd4 --format csv --fractions --digits 5", "one of the two"),
            ("fd4 --format csv -o absent/folder/a.csv", "absent/folder/a.csv"),
        ):
            result = run("export", *arguments.split())
            self.assertEqual((result.returncode, result.stdout), (2, ""), arguments)
            self.assertIn(message, result.stderr)


unittest.main()
