"""Signals during a run that would take days."""
import os
import signal
import threading
import time
import unittest

import numpy as np

import dpsbp


def interrupt_after(seconds):
    threading.Timer(seconds, os.kill, (os.getpid(), signal.SIGINT)).start()


class Interrupts(unittest.TestCase):
    def setUp(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        self.case = dpsbp.Case("advection-wave", {"mesh.elements": 200, "time.stop": 1e9})

    def test_a_run_goes_on_to_the_same_bits(self):
        solver, whole = self.case.start(), self.case.start()
        began = time.monotonic()
        with self.assertRaises(KeyboardInterrupt):
            interrupt_after(0.5)
            solver.advance()
        self.assertLess(time.monotonic() - began, 5)
        self.assertGreater(solver.steps, 0)
        solver.advance(steps=10)
        whole.advance(steps=solver.steps)
        np.testing.assert_array_equal(solver.state, whole.state)

    def test_among_short_calls(self):
        solver = self.case.start()
        state = solver.state
        expected = solver.rate(0, state)
        for k in range(100):
            with self.assertRaises(KeyboardInterrupt):
                signal.signal(signal.SIGALRM, signal.default_int_handler)
                signal.setitimer(signal.ITIMER_REAL, 1e-3 + k * 1e-5)
                for _ in range(100000):
                    solver.rate(0, state)
        np.testing.assert_array_equal(solver.rate(0, state), expected)

    def test_closing_during_a_run(self):
        solver = self.case.start()
        signal.signal(signal.SIGINT, lambda *_: (solver.close(), self.case.close()))
        interrupt_after(0.2)
        self.assertRaisesRegex(dpsbp.BadInput, "is closed", solver.advance)


unittest.main()
