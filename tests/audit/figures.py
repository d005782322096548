"""The audit's figures, against closed forms and NumPy."""

import math
import tempfile
import unittest
from pathlib import Path

import numpy

from tables import PARTS, audit, audit_files, shipped


def advection(name, *options):
    """A = -D- - e1 (e1 - eN)' / h1 on [0, 1]."""
    x, h, _, minus = (numpy.array(shipped(name, *options)[part], dtype=float) for part in PARTS)
    a = -minus
    a[0, [0, -1]] += [-1 / h[0], 1 / h[0]]
    return x, a


def ssp_step(f, u0):
    """SSPRK(5,4), where f is the step times the rate."""
    u1 = u0 + 0.391752226571890 * f(u0)
    u2 = u1 + 0.444370493651235 * (u0 - u1) + 0.368410593050371 * f(u1)
    u3 = u2 + 0.620101851488403 * (u0 - u2) + 0.251891774271694 * f(u2)
    u4 = u3 + 0.178079954393132 * (u0 - u3) + 0.544974750228521 * f(u3)
    u = u4 + 0.517231671970585 * (u2 - u4) + 0.096059710526147 * (u3 - u4)
    return u + 0.063692468666290 * f(u3) + 0.226007483236906 * f(u4)


def curves(name, picture):
    with tempfile.TemporaryDirectory() as folder:
        audit_files(name, "--out", folder)
        return numpy.loadtxt(Path(folder, picture + ".dat"), usecols=(0, 1))[:129].T


class Figures(unittest.TestCase):
    def test_finite_differences(self):
        for p, report in enumerate(audit_files(*(f"fd{p}" for p in range(1, 10))), 1):
            self.assertTrue(report["passed"] and report["exact"] and report["proved_for_all_nodes"])
            self.assertEqual((report["interior_order"], report["boundary_order"]), (p, p // 2))
            self.assertEqual((report["gamma_opt_factor"], report["gamma_opt_from_stencil"]), ((p + 1) / 2, p % 2 == 1))
            # The error of interpolation on the offsets j is the product of the (x - j) over (p + 1)!.
            offsets = [j for j in range(-((p - 1) // 2), p // 2 + 2) if j]
            error = -math.prod(-j for j in offsets) / math.factorial(p + 1)
            self.assertAlmostEqual(report["interior_error"]["d_plus"], error, 14)
            self.assertAlmostEqual(report["interior_error"]["d_minus"], (-1) ** p * error, 14)
            self.assertTrue(all(c["holds"] and c["residual"] < 1e-13 for c in report["coupled"].values()))
            self.assertTrue(all(c["holds"] and c["residual"] < 1e-13 for c in report["doubles"].values()))
            self.assertEqual(report["doubles"]["A.3"]["residual"] > 0, p > 1)

    def test_elements(self):
        for p, report in enumerate(audit_files(*(f"dg{p}" for p in range(1, 9))), 1):
            self.assertTrue(report["passed"])
            self.assertEqual((report["quadrature_degree"], report["boundary_order"]), (2 * p - 1, p - 1))
            self.assertEqual((report["least_nodes"], report["gamma_opt_factor"]), (p + 1, (p + 1) / 2))
        radius = max(abs(numpy.linalg.eigvals(advection("dg8")[1]))) / 8
        self.assertAlmostEqual(report["spectral_radius"], radius, 9)

    def test_the_stable_step_is_the_limit(self):
        for name in ("fd4", "drp5"):
            (report,) = audit_files(name)
            x, a = advection(name, "--nodes", 49)
            growth = []
            for factor in (0.999, 1.001):
                dt = factor * report["stable_step"] * x[1]
                growth.append(max(abs(numpy.linalg.eigvals(ssp_step(lambda u: dt * a @ u, numpy.eye(49))))))
            self.assertTrue(growth[0] < 1 + 1e-12 and growth[1] > 1.0001, growth)

    def test_an_export_has_the_figures_of_its_operator(self):
        for name, options in (("drp6", ("--nodes", 60)), ("fd7", ()), ("dg5", ())):
            (ours,), (theirs,) = audit_files(name), audit([shipped(name, *options)])
            for key in ("interior_order", "boundary_order", "quadrature_degree", "least_nodes", "gamma_opt_factor"):
                self.assertEqual(ours[key], theirs[key], key)
            for key in ("wave_error", "spectral_radius", "stable_step"):
                self.assertAlmostEqual(ours[key], theirs[key], 8, key)

    def test_a_central_operator_has_no_upwind_factor(self):
        (report,) = audit([shipped("central2")])
        self.assertEqual((report["passed"], report["interior_order"], report["gamma_opt_factor"]), (True, 2, None))

    def test_curves(self):
        kappa, damping = curves("fd1", "dissipation")
        numpy.testing.assert_allclose(damping, 1 - numpy.cos(kappa), atol=1e-8)
        kappa, frequency = curves("dg6", "dispersion")
        numpy.testing.assert_allclose(frequency[:30], kappa[:30], atol=1e-5)


unittest.main()
