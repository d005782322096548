"""The tolerance follows the digits given, and yet a typo is found among them."""

import random
import unittest
from fractions import Fraction

from tables import audit, check_typos, doubles, mends, places, replaced, shipped, spelled, swapped, value_at

FD2 = shipped("fd2", "--nodes", 6, "--fractions")  # every entry is a short decimal
FD5 = shipped("fd5", "--nodes", 14, "--fractions")
DG3 = shipped("dg3", "--digits", 40)


def printed(pattern):
    return lambda value: pattern % float(value)


def shifted(table, changes, spell=str):
    for place, error in changes.items():
        table = replaced(table, place, spell(value_at(table, place) + Fraction(error)))
    return table


class Rounding(unittest.TestCase):
    def test_rounded_tables_pass_with_their_true_orders(self):
        patterns = ("%.6g", "%.9g", "%.14g", "%.17g", "%.5f", "%.10f", "%.15f", "%.7e", "%.18e", "%.25f")
        for table, orders in ((FD5, (5, 2, 3)), (DG3, (2, 2, 5))):
            for pattern, report in zip(patterns, audit([spelled(table, printed(p)) for p in patterns])):
                self.assertTrue(report["passed"] and not report["exact"], (pattern, report))
                found = report["interior_order"], report["boundary_order"], report["quadrature_degree"]
                self.assertEqual(found, orders, pattern)

    def test_the_tolerance_follows_the_digits(self):
        for digits in (5, 8, 12, 30, 120):
            (report,) = audit([shipped("dg4", "--digits", digits)])
            self.assertTrue(report["passed"])
            self.assertTrue(10**-digits < report["identities"]["A.3"]["allowed"] < 10 ** (5 - digits), report)

    def test_parts_may_have_different_digits(self):
        full = spelled(FD5, doubles)
        tables = [spelled(full, printed("%.7g"), parts) for parts in (["x"], ["h"], ["d_plus", "d_minus"])]
        self.assertTrue(all(report["passed"] for report in audit(tables)))

    def test_short_decimals_and_fractions_are_exact(self):
        for report in audit([spelled(FD2, doubles), FD5]):
            self.assertTrue(report["exact"] and report["proved_for_all_nodes"], report)

    def test_hidden_rounding_is_pointed_out(self):
        scaled = spelled(spelled(FD5, printed("%.8g")), lambda value: doubles(value * Fraction(1, 7)), ["x", "h"])
        scaled = spelled(scaled, lambda value: doubles(value * Fraction(7.000000000000001)), ["d_plus", "d_minus"])
        (report,) = audit([scaled])
        self.assertFalse(report["passed"] or report["mends"])
        self.assertIn(report["passing_digits"], (7, 8, 9))
        self.assertTrue(audit([scaled], "--digits", report["passing_digits"])[0]["passed"])

    def test_any_interval(self):
        for start, length in ((-1, 2), (1000, 3), (0, Fraction(1, 10**9)), (-(10**7), 10**8)):
            table = spelled(FD5, lambda x: str(start + length * x), ["x"])
            table = spelled(table, lambda h: str(length * h), ["h"])
            table = spelled(table, lambda d: str(d / length), ["d_plus", "d_minus"])
            (report,) = audit([spelled(table, doubles)])
            self.assertEqual((report["interior_order"], report["least_nodes"]), (5, 8))
            self.assertAlmostEqual(report["wave_error"], 1.17e-2, 4)

    def test_an_interval_beyond_doubles(self):
        (report,) = audit([spelled(FD5, lambda x: str(x + 10**30), ["x"])])
        self.assertAlmostEqual(report["wave_error"], 1.17e-2, 4)

    def test_many_nodes_do_not_flatter_the_quadrature(self):
        self.assertEqual(audit([shipped("fd6", "--nodes", 150)])[0]["quadrature_degree"], 5)


class Typos(unittest.TestCase):
    def test_every_entry_among_short_decimals(self):
        check_typos(spelled(FD2, doubles), places(FD2), printed("%.6f"), accuracy=0)

    def test_every_entry_of_an_element(self):
        check_typos(spelled(DG3, printed("%.15g")), places(DG3), printed("%.15g"))

    def test_fractions_are_mended_exactly(self):
        check_typos(FD5, random.Random(2).sample(places(FD5), 15), str, Fraction(1, 10**30), accuracy=0)

    def test_among_ten_digits(self):
        where = random.Random(3).sample(places(FD5), 15) + [("x", 1, None), ("x", 7, None), ("h", 2, None)]
        check_typos(spelled(FD5, printed("%.10g")), where, doubles, accuracy=1e-8)

    def test_a_typo_smaller_than_the_rounding_elsewhere(self):
        where = [("d_minus", 4, 6), ("d_plus", 1, 11)]
        check_typos(spelled(shipped("fd4"), printed("%.8f")), where, printed("%.8f"), accuracy=2e-8)

    def test_among_forty_digits(self):
        check_typos(DG3, [("d_plus", 1, 2), ("h", 2, None)], str, Fraction(1, 10**33), accuracy=1e-36)

    def test_gross_slips(self):
        table = spelled(FD5, printed("%.12g"))
        for place in (("d_plus", 2, 3), ("h", 1, None), ("d_minus", 7, 7)):
            for factor in (-1, 0, 1000):
                error = value_at(table, place) * (factor - 1)
                check_typos(table, [place], printed("%.12g"), error, accuracy=1e-9)

    def test_one_number_copied_to_several_entries(self):
        h = [Fraction(weight) for weight in FD5["h"]]
        in_q = {("d_plus", 2, 4): 1 / h[1], ("d_minus", 4, 2): -1 / h[3]}
        for changes in (
            {("d_plus", 2, 3): 1, ("d_minus", 13, 12): -1},
            {("h", 2, None): 1, ("h", 13, None): 1},
            {("x", 2, None): 1, ("x", 13, None): -1},
            in_q,
            {**in_q, ("d_minus", 13, 11): -1 / h[1], ("d_plus", 11, 13): 1 / h[3]},
        ):
            wrong = shifted(FD5, {place: Fraction(size) / 10**5 for place, size in changes.items()})
            for report in audit([wrong, spelled(wrong, doubles)]):
                self.assertEqual(set(mends(report)), set(changes), report)
                for place, value in mends(report).items():
                    self.assertLess(abs(value - value_at(FD5, place)), 1e-11)

    def test_two_typos_fail_without_a_mend(self):
        wrong = shifted(spelled(FD5, doubles), {("d_plus", 1, 2): "1e-6", ("d_minus", 6, 5): "1e-6"}, doubles)
        (report,) = audit([wrong])
        self.assertFalse(report["passed"] or report["mends"] or report["swapped"])

    def test_no_entry_is_named_where_two_would_do(self):
        (report,) = audit([shifted(shipped("fd1", "--nodes", 2, "--fractions"), {("x", 2, None): "1e-6"})])
        self.assertFalse(report["passed"] or report["mends"])

    def test_swapped(self):
        for report in audit([swapped(FD2), swapped(spelled(DG3, printed("%.5g")))]):
            self.assertTrue(report["swapped"] and not report["passed"])


unittest.main()
