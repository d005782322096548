"""The matrices against the conditions A.1 to A.4, and against the generator's own export."""
import os
import subprocess
import unittest
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse

import dpsbp

SHIPPED = sorted(path.stem for path in Path(os.environ["SOURCE"], "specs/operators").glob("*.lua"))


class Operators(unittest.TestCase):
    def check(self, op, lower, upper):
        x, n = op.x, len(op.x)
        H, plus, minus = op.H.toarray(), op.Dplus.toarray(), op.Dminus.toarray()
        np.testing.assert_allclose([x[0], x[-1], H.sum()], [lower, upper, upper - lower], atol=1e-13)
        self.assertGreater(H.diagonal().min(), 0)
        for degree in range(op.boundary_order + 1):
            for D in plus, minus:
                np.testing.assert_allclose(D @ x**degree, degree * x**max(degree - 1, 0), atol=1e-9)
        np.testing.assert_allclose(H @ plus + (H @ minus).T, np.diag([-1] + (n - 2) * [0] + [1]), atol=1e-12)
        eigenvalues = np.linalg.eigvalsh(H @ (plus - minus))
        self.assertLess(eigenvalues[-1], 1e-12)
        self.assertEqual(eigenvalues[0] < -1e-6, op.family != "central")

    def test_every_shipped_operator(self):
        self.assertIn("drp5", SHIPPED)
        for name in SHIPPED:
            for nodes in [None] if name.startswith("dg") else [24, 25, 61]:
                with self.subTest(name=name, nodes=nodes):
                    self.check(dpsbp.Operator(name, nodes, (-0.5, 1.25)), -0.5, 1.25)

    def test_the_export_agrees(self):
        for name, nodes in ("drp5", 12), ("fdopt6", 30), ("dg5", 6):
            subprocess.run(["dpsbp-gen", "export", name, "--format", "mtx", "--nodes", str(nodes), "-o", name + ".mtx"],
                           check=True)
            table = scipy.sparse.coo_matrix(scipy.io.mmread(name + ".mtx")).toarray()
            op = dpsbp.Operator(name, nodes, (table[0, 0], table[-1, 0]))
            own = np.column_stack([op.x, op.H.diagonal(), op.Dplus.toarray(), op.Dminus.toarray()])
            np.testing.assert_allclose(own, table, rtol=1e-13, atol=1e-13)

    def test_first_order_is_one_sided_and_sparse(self):
        op = dpsbp.Operator("fd1", 100001, (0, 100000))
        self.assertEqual((op.Dplus[7].indices.tolist(), op.Dplus[7].data.tolist()), ([7, 8], [-1, 1]))
        self.assertEqual((op.Dminus[7].indices.tolist(), op.Dminus[7].data.tolist()), ([6, 7], [-1, 1]))

    def test_a_spec(self):
        Path("mine").write_text('return { name = "ninth", family = "dg", degree = 9 }')
        op = dpsbp.Operator(Path("mine"), domain=(-1, 1))
        self.assertEqual((op.name, op.family, op.order, op.boundary_order), ("ninth", "dg", 9, 8))
        self.check(op, -1, 1)
        np.testing.assert_allclose(op.x[1:-1], np.polynomial.Legendre.basis(9).deriv().roots(), atol=1e-14)

    def test_refusals(self):
        Path("broken.lua").write_text("return {")
        for words, *arguments in [('did you mean "dg4"', "dg44"), ("at least 8", "fd4"), ("too few", "fd4", 7),
                                  ("has 5 nodes", "dg4", 6), ("out of range", "fd4", 2**32 + 9),
                                  ("out of range", "fd4", -9), ("too large", "fd4", 2**31 - 1),
                                  ("no interval", "dg4", None, (1, 1)), ("not finite", "dg4", None, (0, np.inf)),
                                  ("zero byte", "dg4\0"), ("absent.lua", "absent.lua")]:
            with self.subTest(arguments), self.assertRaisesRegex(dpsbp.BadInput, words):
                dpsbp.Operator(*arguments)
        with self.assertRaisesRegex(dpsbp.Error, "broken.lua"):
            dpsbp.Operator("broken.lua")
        for arguments in [(None,), (4,), ("fd4", 9.5), ("dg4", None, "01")]:
            with self.subTest(arguments), self.assertRaises(TypeError):
                dpsbp.Operator(*arguments)


unittest.main()
