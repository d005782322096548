"""The rate against exact solutions and the matrices, and the Jacobian against differences of the rate."""
import itertools
import unittest

import numpy as np
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import eigs

import dpsbp

SCHEMES = [{"operator": "dg6"}, {"operator": "fd6", "mesh.nodes": 25}, {"operator": "dg6", "kernels": "plain"}]

# u = sin(3 x + 2 t), which enters on the left.
DRIVEN = """return {
  equation = "advection", operator = "dg6", mesh = { domain = { 0, 1 }, elements = 3 }, time = { stop = 1 },
  boundary = { x = { { kind = "state", value = function(t) return { u = math.sin(2 * t) } end }, "open" } },
  initial = function(x) return { u = math.sin(3 * x) } end,
  source = function(x, t) return { u = 5 * math.cos(3 * x + 2 * t) } end,
}"""
INTERPRETED = "function(x, t) if x < -1 then return { u = 0 } end return { u = 5 * math.cos(3 * x + 2 * t) } end"

TIDE = """return {
  equation = "swe2d", operator = "dg4", mesh = { domain = { { 0, 2 }, { 0, 1 } }, elements = { 3, 2 } },
  boundary = { x = { { kind = "level", surface = function(y, t) return 2 + 0.1 * y - t end }, "wall" } },
  initial = function(x, y) return { h = 2 + 0.1 * math.sin(x + 3 * y), hu = 0.3 + 0.1 * x, hv = 0.2 + 0.1 * y } end,
  source = function(x, y, t) return { h = t * x, hu = y, hv = 0 } end,
  time = { stop = 0.2 },
}"""


class Rates(unittest.TestCase):
    def test_boundary_and_source_are_those_of_the_time(self):
        for scheme, source in itertools.product(SCHEMES, [{}, {"source": INTERPRETED}]):
            with self.subTest(scheme=scheme, source=source):
                solver = dpsbp.Case.from_text(DRIVEN, {**scheme, **source}).start()
                x, = solver.axes
                for t in 0.7, -3, 0, 0.7:
                    np.testing.assert_allclose(solver.rate(t, np.sin(3 * x + 2 * t)), 2 * np.cos(3 * x + 2 * t),
                                               atol=2e-3)
                found = solve_ivp(solver.rate, (0, 0.4), solver.state.ravel(), rtol=1e-8, atol=1e-8)
                np.testing.assert_allclose(found.y[:, -1], np.sin(3 * x + 0.8), atol=1e-5)

    def test_a_steady_source(self):
        solver = dpsbp.Case("advection-wave", {"source": "function(x) return { u = x * x } end"}).start()
        np.testing.assert_allclose(solver.rate(5, np.zeros(solver.shape))[0], solver.axes[0]**2, atol=1e-12)

    def test_every_method_finds_a_manufactured_solution(self):
        solver = dpsbp.Case("swe1d-manufactured", {"operator": "dg6"}).start()
        h = 2 + 0.3 * np.sin(2 * np.pi * solver.axes[0] - 0.6)
        for method in "RK45", "DOP853", "Radau", "BDF", "LSODA":
            found = solve_ivp(solver.rate_or_nan, (0, 0.2), solver.state.ravel(), method, rtol=1e-7, atol=1e-7)
            np.testing.assert_allclose(found.y[:, -1].reshape(solver.shape)[0], h, atol=1e-4)

    def test_the_jacobian_is_the_upwind_matrix(self):
        op = dpsbp.Operator("fd4", 20)
        solver = dpsbp.Case("advection-wave", {"operator": "fd4", "mesh.nodes": 20, "mesh.elements": 1}).start()
        matrix = -op.Dminus.toarray()
        matrix[0, [0, -1]] += np.array([-1, 1]) / op.H[0, 0]
        J = solver.jacobian()
        np.testing.assert_allclose(J @ np.eye(20), matrix, atol=1e-11)
        np.testing.assert_allclose(J @ np.exp(1j * op.x), matrix @ np.exp(1j * op.x), atol=1e-11)
        self.assertAlmostEqual(abs(eigs(J, 2, v0=op.x)[0]).max(), abs(np.linalg.eigvals(matrix)).max())

    def test_the_jacobian_against_differences(self):
        random = np.random.default_rng(1)
        for scheme in SCHEMES:
            solver = dpsbp.Case.from_text(TIDE, scheme).start()
            state = solver.state.ravel() + 0.01 * random.normal(size=solver.state.size)
            v = random.normal(size=state.size)
            J = solver.jacobian(0.5, state)
            difference = (solver.rate(0.5, state + 1e-7 * v) - solver.rate(0.5, state - 1e-7 * v)) / 2e-7
            self.assertGreater(abs(solver.jacobian(0, state) @ v - difference).max(), 0.1)
            state[:] = 1
            solver.advance(steps=2)
            np.testing.assert_allclose(J @ v, difference, atol=1e-7 * abs(difference).max())

    def test_trials_change_no_bit_of_a_run(self):
        for scheme, step in itertools.product(SCHEMES, [{}, {"time.dt": 1e-3}]):
            case = dpsbp.Case.from_text(TIDE, {**scheme, **step})
            left_alone, tried = case.start(), case.start()
            left_alone.advance(steps=6)
            for _ in range(3):
                tried.rate(0.3, 1.1 * tried.state)
                tried.jacobian(0.1, 0.9 * tried.state)
                for field, value in (0, -1), (0, 0), (0, np.nan), (1, np.inf), (2, np.nan):
                    bad = tried.state.copy()
                    bad[field, -1, -1] = value
                    for use in tried.rate, tried.jacobian, tried.move_to:
                        with self.assertRaisesRegex(dpsbp.Failure, f"{tried.fields[field]} is .* at x = 2, y = 1"):
                            use(0.4, bad)
                with self.assertRaisesRegex(dpsbp.Failure, "outside this"):
                    tried.rate(3, tried.state)
                tried.advance(steps=2)
            self.assertEqual(tried.time, left_alone.time)
            np.testing.assert_array_equal(tried.state, left_alone.state)

    def test_nan_shortens_the_step(self):
        solver = dpsbp.Case("swe1d-manufactured", {"operator": "dg6"}).start()
        h = 2 + 0.3 * np.sin(2 * np.pi * solver.axes[0] - 6)
        for method in "RK23", "RK45", "DOP853":
            arguments = dict(t_span=(0, 2), y0=solver.state.ravel(), method=method, first_step=2, rtol=1e-6)
            with self.assertRaises(dpsbp.Failure):
                solve_ivp(solver.rate, **arguments)
            found = solve_ivp(solver.rate_or_nan, **arguments)
            np.testing.assert_allclose(found.y[:len(h), -1], h, atol=1e-3)

    def test_a_limiter_has_no_rate(self):
        solver = dpsbp.Case("swe1d", {"limiter": True}).start()
        for use in solver.rate, solver.rate_or_nan, solver.jacobian:
            self.assertRaisesRegex(dpsbp.BadInput, "set limiter = false", use, 0, solver.state)
        x, = solver.axes
        depth = np.where(x < x.mean(), 1.0, 0.0)
        solver.state = [depth, 0 * x]
        solver.advance(steps=20)
        self.assertGreaterEqual(solver.state[0].min(), 0)
        self.assertAlmostEqual(solver.weights @ solver.state[0], solver.weights @ depth)

    def test_a_rate_that_is_not_finite(self):
        solver = dpsbp.Case("advection-wave", {"source": "function(x, t) return { u = math.sqrt(2 - t) } end"}).start()
        with self.assertRaisesRegex(dpsbp.BadInput, "source.*NaN"):
            solver.rate_or_nan(3, solver.state)
        solver = dpsbp.Case("burgers-smooth").start()
        with self.assertRaisesRegex(dpsbp.Failure, "the rate of u is not finite"):
            solver.rate(0, 1e200 * solver.state)


unittest.main()
