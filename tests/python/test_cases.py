"""Cases, states and runs, against formulas and against the program."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import numpy as np

import dpsbp

BASIN = """return {
  equation = "swe2d", operator = "dg4", mesh = { domain = { { 0, 3 }, { 1, 2 } }, elements = { 3, 2 } },
  boundary = "wall", time = { stop = 0.1 }, output = { pictures = false },
  initial = function(x, y) return { h = 2 + x + y * y, hu = 0.1 * y * (2 + x + y * y), hv = 0 } end,
}"""


class Cases(unittest.TestCase):
    def test_the_arrays_follow_the_axes(self):
        for overrides, shape in ({}, (3, 10, 15)), ({"operator": "fd4", "mesh.nodes": 9}, (3, 18, 27)):
            solver = dpsbp.Case.from_text(BASIN, overrides).start()
            x, y = solver.coordinates
            self.assertEqual((solver.fields, solver.shape), (("h", "hu", "hv"), shape))
            np.testing.assert_array_equal(solver.axes[0], x[0])
            np.testing.assert_array_equal(solver.axes[1], y[:, 0])
            np.testing.assert_allclose(solver.state[0], 2 + x + y * y)
            self.assertAlmostEqual(np.sum(solver.weights * x * y), 4.5 * 1.5)
            self.assertIn("vorticity", solver.derived)
            np.testing.assert_allclose(solver.quantity("u"), 0.1 * y)
            np.testing.assert_allclose(solver.quantity("vorticity")[1:-1, 1:-1], -0.1)

    def test_a_run_has_the_bits_of_the_program(self):
        Path("basin.lua").write_text(BASIN)
        for step in "time.tolerance=1e-7", "time.dt=3e-4", "time.cfl=0.1":
            subprocess.run(["dpsbp", "run", "basin.lua", "--set", step, "--out", "out", "--overwrite"], check=True,
                           capture_output=True)
            solver = dpsbp.Case("basin.lua", [step]).start()
            solver.advance(steps=5)
            self.assertEqual(solver.steps, 5)
            solver.advance()
            table = np.loadtxt("out/final.csv", delimiter=",", skiprows=1).T
            np.testing.assert_array_equal(table[:5], np.reshape([*solver.coordinates, *solver.state], (5, -1)))

    def test_moving_to_a_time_and_state(self):
        for step in {}, {"time.dt": 1e-3}, {"time.cfl": 0.2}:
            solver = dpsbp.Case("advection-wave", {"operator": "dg6", **step}).start()
            x, = solver.axes
            solver.advance(0.1)
            for time in 7, 0.25:
                solver.move_to(time, np.cos(2 * np.pi * x))
                solver.advance(time + 0.3)
                np.testing.assert_allclose(solver.state[0], np.cos(2 * np.pi * (x - 0.3)), atol=1e-4)

    def test_overrides(self):
        Path('a "b".lua').write_text('return { name = "mine", family = "dg", degree = 2 }')
        case = dpsbp.Case("advection-wave", {
            "mesh": {"domain": np.array([-1, 0.1]), "elements": np.int32(3)}, "operator": Path('a "b".lua'),
            "exact": None, "initial": "function(x) return { u = parameters.a } end", "parameters.a": np.float32(1.5),
            "time.stop": 1 / 3, "kernels": "plain", "output.csv": False})
        solver = case.start()
        self.assertEqual((case.stop, solver.state.tolist()), (1 / 3, [9 * [1.5]]))
        np.testing.assert_allclose(solver.axes[0][[0, -1]], [-1, 0.1])
        self.assertEqual(dpsbp.Case("advection-wave", "time.stop=4").stop, 4)
        for value in np.nan, np.inf:
            with self.assertRaisesRegex(dpsbp.BadInput, "parameters.a"):
                dpsbp.Case("advection-wave", {"parameters": {"a": value}}).start()
        with self.assertRaisesRegex(TypeError, "string of Lua"):
            dpsbp.Case("advection-wave", {"initial": abs})

    def test_data_folders(self):
        text = """local f = data("line.txt")
          return { equation = "advection", operator = "dg4", mesh = { domain = { 0, 1 }, elements = 2 },
                   initial = function(x) return { u = f(x) } end, time = { stop = 1 } }"""
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "line.txt").write_text("0 1\n1 3\n")
            with self.assertRaisesRegex(dpsbp.BadInput, "line.txt"):
                dpsbp.Case.from_text(text)
            for where in {"data": folder}, {"data": [".", Path(folder)]}, {"name": Path(folder, "unwritten.lua")}:
                solver = dpsbp.Case.from_text(text, **where).start()
                np.testing.assert_allclose(solver.state[0], 1 + 2 * solver.axes[0])

    def test_notes_are_logged(self):
        Path("noted.lua").write_text('return { name = "noted", family = "dg", degree = 2 }')
        with mock.patch.dict(os.environ, XDG_CACHE_HOME=os.path.abspath("cache")), self.assertLogs("dpsbp") as log:
            dpsbp.Operator("noted.lua")
        self.assertIn("making the table of noted.lua", log.output[0])

    def test_a_breakdown_leaves_a_valid_state(self):
        solver = dpsbp.Case("swe1d-manufactured", {"time.dt": 0.1}).start()
        with self.assertRaisesRegex(dpsbp.Failure, "at t = "):
            solver.advance(100)
        self.assertGreater(solver.state[0].min(), 0)


unittest.main()
