"""Mistakes raise exceptions, and objects may go in any order."""
import copy
import gc
import multiprocessing
import os
import unittest
from concurrent.futures import ThreadPoolExecutor

import numpy as np

os.environ["OMP_NUM_THREADS"] = "2"  # read as the library is loaded
import dpsbp  # noqa: E402

# The interpreter serves this source, so the solver needs its case in every stage.
LUA = {"source": "function(x, t) if x < 0.5 then return { u = t } end return { u = 0 } end"}


def run(case):
    solver = case.start()
    solver.advance(steps=20)
    return solver.state


def run_on_threads():
    return run(dpsbp.Case("advection-wave", {"mesh.elements": 2000}))


class Misuse(unittest.TestCase):
    def test_shapes_and_types(self):
        solver = dpsbp.Case("swe1d-manufactured").start()
        state = solver.state
        for use in solver.rate, solver.rate_or_nan, solver.jacobian, solver.move_to:
            for bad in state.T, state[0], state.ravel()[1:], [], 1, np.ma.masked_greater(state, 2):
                self.assertRaisesRegex(dpsbp.BadInput, "state: ", use, 0, bad)
            for bad in state + 0j, state.astype(str), state.astype(object), "state":
                self.assertRaises(TypeError, use, 0, bad)
            self.assertRaises(TypeError, use, "0", state)
            self.assertRaisesRegex(dpsbp.BadInput, "time: ", use, np.nan, state)
        self.assertRaises(ValueError, solver.jacobian().matvec, np.ones(3))
        self.assertRaises(NotImplementedError, solver.jacobian().rmatvec, state.ravel())
        self.assertRaisesRegex(dpsbp.BadInput, "negative", solver.move_to, -1, state)
        self.assertRaisesRegex(dpsbp.BadInput, 'did you mean "speed"', solver.quantity, "sped")
        self.assertRaises(TypeError, solver.quantity, None)
        self.assertRaises(TypeError, dpsbp.Solver, solver)
        self.assertRaises(TypeError, dpsbp.Case.from_text, None)
        self.assertRaises(TypeError, copy.copy, solver)
        self.assertRaises(AttributeError, setattr, solver, "shape", (1,))
        with self.assertRaisesRegex(ValueError, "read-only"):
            solver.state[0] = 1
        np.testing.assert_array_equal(solver.state, state)

    def test_any_real_array_will_do(self):
        solver = dpsbp.Case("swe1d-manufactured").start()
        state = np.arange(1.0, 41).reshape(2, 20)
        for form in (state.astype(np.float32), state.astype(">f8"), state.astype(np.uint8), state.tolist(),
                     np.asfortranarray(state), np.repeat(state, 2, axis=1)[:, ::2], state.ravel()):
            solver.state = np.ones(40)
            solver.state = form
            np.testing.assert_array_equal(solver.state, state)

    def test_limits_of_a_run(self):
        solver = dpsbp.Case("advection-wave").start()
        solver.advance(0.1 + 0.2)
        solver.advance(0.3)
        solver.advance(steps=0)
        for arguments in {"stop": 0.2}, {"stop": np.inf}, {"stop": np.nan}, {"steps": -1}, {"steps": 2**64}:
            self.assertRaises(dpsbp.BadInput, solver.advance, **arguments)
        self.assertEqual(solver.time, 0.1 + 0.2)

    def test_use_after_close(self):
        with dpsbp.Case("advection-wave") as case, case.start() as solver:
            state, J = solver.state, solver.jacobian()
        solver.close()
        for use in (case.start, lambda: case.stop, solver.advance, solver.l2_error, solver.jacobian,
                    lambda: solver.state, lambda: solver.time, lambda: solver.quantity("u"), lambda: J @ state[0],
                    lambda: solver.rate_or_nan(0, state), lambda: solver.move_to(0, state)):
            self.assertRaisesRegex(dpsbp.BadInput, "is closed", use)

    def test_a_solver_outlives_its_case(self):
        case = dpsbp.Case("advection-wave", LUA)
        expected, solver = run(case), case.start()
        case.close()
        del case
        gc.collect()
        run(dpsbp.Case("burgers-smooth"))
        solver.advance(steps=20)
        np.testing.assert_array_equal(solver.state, expected)
        self.assertGreater(solver.l2_error()["u"], 0)

    def test_what_is_dropped_is_freed(self):
        """A kernel that was made on demand holds a descriptor for as long as its solver lives."""
        case = dpsbp.Case("advection-wave", {"operator": "central2", "mesh.nodes": 9, "form": "flux"})
        case.start().close()
        before = len(os.listdir("/proc/self/fd"))
        solvers = [case.start(), case.start()]
        if len(os.listdir("/proc/self/fd")) == before:
            self.skipTest("this kernel is linked")
        solvers[0].close()
        solvers.pop()
        self.assertEqual(len(os.listdir("/proc/self/fd")), before)

    def test_threads_share_a_case(self):
        case = dpsbp.Case("advection-wave", LUA)
        with ThreadPoolExecutor(4) as pool:
            for state in pool.map(run, 12 * [case]):
                np.testing.assert_array_equal(state, run(case))

    def test_a_fork_after_a_run_on_threads(self):
        expected = run_on_threads()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            np.testing.assert_array_equal(pool.apply_async(run_on_threads).get(60), expected)
        np.testing.assert_array_equal(run_on_threads(), expected)


unittest.main()
