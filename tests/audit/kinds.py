"""Tables other than a whole D+ and D- between end nodes: each is read for what it is, and no typo gets by."""

import json
import math
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import numpy
import scipy.io

from tables import audit, audit_files, closure_of, doubles, mends, places, replaced, run, shipped, single
from tables import spelled, value_at, weighted
from textbook import arrays, as_table, cell_centred, gauss, radau, ring

SAMPLES = Path(__file__).parent / "samples"
FD4 = shipped("fd4", "--nodes", 17, "--fractions")
CENTRAL = single(shipped("central4", "--nodes", 11, "--fractions"))
STENCIL = ["-1/4", "-5/6", "3/2", "-1/2", "1/12"]
UPWIND = ring([-1 / 3, -1 / 2, 1, -1 / 6], -1, 7, 0.3)


def cut(table, columns, *dropped, **added):
    return {**{k: v for k, v in closure_of(table, 4, columns).items() if k not in dropped}, **added}


def closures():
    fd4, central = closure_of(FD4, 8, 17), closure_of(CENTRAL, 5, 11)
    return {
        "found": (cut(fd4, 7), "fd4"),
        "given": (cut(fd4, 7, interior=STENCIL), "fd4"),
        "corner": (cut(fd4, 4, "x", interior=STENCIL), "fd4"),
        "q_plus": (cut(weighted(fd4, skew=True), 4, "x", "q_minus", interior=STENCIL), "fd4"),
        "q_pair": (cut(weighted(fd4), 7), "fd4"),
        "d": (cut(central, 6), "central4"),
        "q": (cut(weighted(central, skew=True), 6, "x"), "central4"),
    }


def orders(report):
    return report["passed"], report["kind"], report["interior_order"], report["boundary_order"]


class Readings(unittest.TestCase):
    def check_same(self, table, name):
        (theirs,), (ours,) = audit([table]), audit_files(name)
        self.assertEqual(orders(theirs), orders(ours))
        for key in ("quadrature_degree", "least_nodes"):
            self.assertEqual(theirs[key], ours[key], key)
        self.assertAlmostEqual(theirs["wave_error"] / ours["wave_error"], 1, 5)
        return theirs

    def test_one_matrix_and_q(self):
        tables = [(t, "central4") for t in (CENTRAL, weighted(CENTRAL), weighted(CENTRAL, skew=True))]
        for skew in (False, True):
            pair = weighted(FD4, skew)
            tables += [(pair, "fd4"), ({k: v for k, v in pair.items() if k != "q_minus"}, "fd4")]
        for table, name in tables + list(closures().values()):
            with self.subTest(list(table)):
                self.assertTrue(self.check_same(table, name)["proved_for_all_nodes"])
                self.check_same(spelled(table, doubles), name)
                self.check_same(spelled(table, lambda value: "%.9g" % value), name)

    def test_a_closure_on_shifted_nodes(self):
        self.check_same(spelled(closure_of(shipped("fdopt8", "--nodes", 30, "--fractions"), 8, 13), doubles), "fdopt8")

    def test_generalised(self):
        for n, report in enumerate(audit([gauss(n, 3, 0.5) for n in range(2, 13)]), 2):
            self.assertEqual(orders(report)[:2] + orders(report)[3:], (True, "generalised", n - 1), report)
            self.assertEqual(report["quadrature_degree"], 2 * n - 1)
            numpy.testing.assert_allclose(report["interval"], [3, 3.5], rtol=1e-13)
        one_end, cells, short = audit([radau(), cell_centred(12), spelled(gauss(4), lambda value: "%.6f" % value)])
        self.assertEqual((*orders(one_end), one_end["quadrature_degree"]), (True, "generalised", 2, 2, 4))
        self.assertEqual((*orders(cells), cells["interval"]), (True, "generalised", 2, 1, [0, 12]))
        self.assertEqual(orders(short), (True, "generalised", 3, 3))

    def test_periodic(self):
        upwind, central = audit([UPWIND, single(ring([1 / 12, -2 / 3, 0, 2 / 3, -1 / 12], -2, 12))])
        self.assertEqual((orders(upwind), orders(central)), ((True, "periodic", 3, 3), (True, "periodic", 4, 4)))
        self.assertAlmostEqual(upwind["interior_error"]["d_plus"], -1 / 12)
        radius = max(abs(numpy.linalg.eigvals(arrays(UPWIND)["d_minus"])))
        self.assertAlmostEqual(upwind["spectral_radius"], 0.3 * radius)
        self.assertIsNone(upwind["quadrature_degree"])
        (downwind,) = audit([{**UPWIND, "d_plus": UPWIND["d_minus"], "d_minus": UPWIND["d_plus"]}])
        self.assertTrue(downwind["swapped"] and not downwind["passed"])

    def test_a_fourier_matrix_is_told_why_it_fails(self):
        stencil = [(-1) ** (k + 1) * math.pi / 7 / math.sin(math.pi * k / 7) if k else 0 for k in range(-3, 4)]
        (report,) = audit([ring(stencil, -3, 7)])
        self.assertIn("Fourier", report["identities"]["A.2"]["finding"])

    def test_orders_are_measured_past_noise(self):
        """A skew error that keeps degrees 0 and 1, as a solve in doubles leaves it."""
        table = arrays(single(shipped("central8", "--nodes", 24)))
        a, b = numpy.r_[1, -2, 1, numpy.zeros(21)], numpy.r_[0, 0, 1, -2, 1, numpy.zeros(19)]
        error = (numpy.outer(a, b) - numpy.outer(b, a)) / table["h"][:, None]
        clean, noisy, wrong = audit([as_table(**{**table, "d": table["d"] + e * error}) for e in (0, 3e-12, 1e-6)])
        self.assertEqual([(r["passed"], r["boundary_order"]) for r in (clean, noisy, wrong)], [(1, 4), (1, 4), (1, 1)])
        self.assertTrue(clean["order_defect"] == 0 and 1e-13 < noisy["order_defect"] < 1e-9)
        self.assertEqual(noisy["second_derivative"]["boundary_order"], 3)

    def test_a_small_truncation_error_is_not_noise(self):
        with tempfile.TemporaryDirectory() as folder:
            spec = Path(folder, "a.lua")
            spec.write_text('return { name = "a", family = "dg", degree = 16 }')
            self.assertEqual([r["boundary_order"] for r in audit([shipped(spec), gauss(20)])], [15, 19])


class Typos(unittest.TestCase):
    def check(self, table, must_mend=()):
        """No wrong entry passes; a mend is the true one; and the parts in `must_mend` always get it."""
        table = spelled(table, doubles)
        where = places(table)
        wrong = [replaced(table, place, doubles(value_at(table, place) + Fraction(1, 10**6))) for place in where]
        for place, report in zip(where, audit(wrong), strict=True):
            self.assertFalse(report["passed"], place)
            if mends(report) or place[0] in must_mend:
                self.assertEqual(list(mends(report)), [place], report)
                self.assertLess(abs(mends(report)[place] - value_at(table, place)), 1e-11, place)

    def test_one_matrix(self):
        self.check(CENTRAL, ("x", "h", "d"))

    def test_q(self):
        self.check(weighted(CENTRAL, skew=True), ("x", "q"))

    def test_closures(self):
        for name, (table, _) in closures().items():
            with self.subTest(name):
                self.check(table, ("d_plus", "d_minus", "q_plus") if "interior" in table else ())

    def test_a_closure_of_short_decimals(self):
        self.check(closure_of(shipped("fd2", "--fractions"), 2, 4))

    def test_generalised(self):
        for table in (gauss(2), gauss(4), radau(), cell_centred(8)):
            self.check(table, ("d",) if len(table["x"]) > 2 else ())

    def test_periodic(self):
        self.check(UPWIND, ("x", "h", "d_plus", "d_minus"))

    def test_a_gross_slip_keeps_the_kind(self):
        for table, place, text, kind in (
            (gauss(5), ("d", 1, 1), "0", "generalised"),
            (UPWIND, ("d_plus", 7, 1), "0", "periodic"),
            (shipped("dg2"), ("h", 1, None), "0.17666666666666667", "classical"),
        ):
            (report,) = audit([replaced(table, place, text)])
            self.assertEqual((report["kind"], list(mends(report))), (kind, [place]))


class SecondDerivative(unittest.TestCase):
    def test_orders(self):
        """The leading errors of D+ and D- cancel at odd order. At the boundary, one order is lost."""
        for p, report in enumerate(audit_files(*(f"fd{p}" for p in range(2, 10))), 2):
            second = report["second_derivative"]
            self.assertEqual((second["interior_order"], second["boundary_order"]), (p + p % 2, p // 2 - 1))
        for report in audit([UPWIND, shipped("fd3", "--digits", 7)]):
            self.assertEqual(report["second_derivative"]["interior_order"], 4)

    def test_radius(self):
        for name, options in (("fd5", ("--nodes", 49)), ("dg4", ())):
            x, h, plus, minus = arrays(shipped(name, *options)).values()
            plus[-1, [0, -1]] += [1 / h[-1], -1 / h[-1]]
            minus[0, [0, -1]] += [1 / h[0], -1 / h[0]]
            radius = max(abs(numpy.linalg.eigvals(minus @ plus))) / (len(x) - 1) ** 2
            self.assertAlmostEqual(audit_files(name)[0]["second_derivative"]["spectral_radius"], radius, 8)
        (report,) = audit([ring([-1, 1], 0, 9)])
        self.assertAlmostEqual(report["second_derivative"]["spectral_radius"], 4 * math.sin(4 * math.pi / 9) ** 2)


class Files(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, text):
        (self.folder / name).write_text(text if isinstance(text, str) else json.dumps(text))
        return self.folder / name

    def test_stored_samples(self):
        expected = {"central": ("classical", 2), "closure": ("classical", 3), "gauss": ("generalised", 2),
                    "ring": ("periodic", 1)}
        paths = sorted((SAMPLES / "version-2").iterdir())
        self.assertEqual({path.stem for path in paths}, set(expected))
        for path, report in zip(paths, audit_files(*paths)):
            self.assertEqual(orders(report)[:3], (True, *expected[path.stem]), path)

    def test_stored_reports(self):
        def check(stored, present, key):
            if isinstance(stored, dict):
                for name in stored.keys() - {"name", "residual", "format_version"}:
                    check(stored[name], present[name], name)
            elif isinstance(stored, float):
                self.assertAlmostEqual(stored, present, 8, key)
            else:
                self.assertEqual(stored, present, key)

        (report,) = audit_files(SAMPLES / "fd3.csv")
        for version in (1, 2):
            stored = json.loads((SAMPLES / f"reports/version-{version}.json").read_text())
            check(stored, report, "")
        self.assertEqual((report["format_version"], report.keys()), (2, stored.keys()))

    def test_one_matrix_in_every_layout(self):
        x, h, d = arrays(spelled(CENTRAL, doubles)).values()
        wide = numpy.column_stack([x, h, d])
        rows = "".join(",".join(map(repr, row)) + "\n" for row in wide.tolist())
        listed = [f"x,{i + 1},,{v!r}\nh,{i + 1},,{w!r}\n" for i, (v, w) in enumerate(zip(x.tolist(), h.tolist()))]
        listed += [f"D,{i + 1},{j + 1},{float(v)!r}\n" for (i, j), v in numpy.ndenumerate(d) if v]
        for name, matrix in (("x", x[:, None]), ("h", h[:, None]), ("d", d), ("wide", wide)):
            scipy.io.mmwrite(self.folder / f"{name}.mtx", matrix, precision=17)
        paths = [
            self.file("bare.csv", rows),
            self.file("named.csv", "x,h," + ",".join(f"D_{j + 1}" for j in range(11)) + "\n" + rows),
            self.file("listed.csv", "matrix,row,column,value\n" + "".join(listed)),
            self.file("three.mtx", "".join((self.folder / f"{name}.mtx").read_text() for name in "xhd")),
            self.folder / "wide.mtx",
            self.folder,
        ]
        self.assertEqual([orders(r) for r in audit_files(*paths)], [(True, "classical", 4, 2)] * len(paths))

    def test_version_1_keeps_its_spare_names(self):
        lines = (SAMPLES / "fd3.csv").read_text().splitlines()
        spare = "D\n" + "\n".join(line + (",7,8,9" if i else ",Q,d,stencil") for i, line in enumerate(lines))
        other = {**FD4, "d": "mine", "q": [1], "interior": {"first": -1}, "digits": "many"}
        self.assertTrue(all(r["passed"] for r in audit_files(self.file("a.csv", spare), self.file("a.json", other))))

    def test_stated_digits(self):
        hidden = spelled(spelled(CENTRAL, lambda value: "%.8g" % value), lambda value: str(value))
        without, stated = audit([hidden, {**hidden, "digits": 8}])
        self.assertEqual((without["passed"], stated["passed"], stated["digits"]), (False, True, 8))

    def test_refusals(self):
        found, corner = closures()["found"][0], closures()["q_plus"][0]
        for table, message in (
            ({**CENTRAL, "q": CENTRAL["d"]}, "d and q both give the derivative"),
            ({"x": FD4["x"], "h": FD4["h"], "d_plus": FD4["d_plus"]}, "d_minus is missing"),
            ({"x": FD4["x"], "h": FD4["h"]}, "d is missing"),
            ({**weighted(CENTRAL), "h": ["0"] * 11}, "h(1) is zero"),
            ({**found, "d_minus": found["d_minus"][:3]}, "d_minus has 3 rows, but h has 4 weights"),
            ({**corner, "interior": ["2/3", "-1/12"]}, "give the whole stencil"),
            ({**corner, "interior": [0] * 9 + STENCIL}, "past the closure's 4 rows"),
            (cut(weighted(closure_of(FD4, 8, 17)), 7, "q_minus"), "give it as interior"),
            (spelled(found, lambda value: str(value / 10), ("x", "h")), "spacing of about 0.1"),
            ({**CENTRAL, "digits": 1}, "digits: give a whole number"),
        ):
            result = run("audit", self.file("a.json", table))
            self.assertEqual(result.returncode, 2, message)
            self.assertIn(message, result.stderr)


unittest.main()
