"""Compiles the Fortran export into a program that prints its matrices, and checks those."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy

sys.path.insert(0, str(Path(__file__).parents[1] / "audit"))
from tables import export, run, shipped  # noqa: E402

PROGRAM = """program user
  use dpsbp_NAME
  implicit none
  integer, parameter :: dp = kind(1d0)
  real(dp), allocatable :: x(:), h(:), u(:), plus(:), minus(:)
  integer :: n, j, status(4)
  read (*, *) n
  allocate (x(n), h(n), u(n), plus(n), minus(n))
  call NAME_nodes(2.5_dp, x, status(1))
  call NAME_weights(2.5_dp, h, status(2))
  do j = 1, n
    u = 0
    u(j) = 1
    call NAME_d_plus(2.5_dp, u, plus, status(3))
    call NAME_d_minus(2.5_dp, u, minus, status(4))
    if (all(status == 1) .and. (n < NAME_least_nodes .or. n > NAME_most_nodes)) stop 3
    if (any(status /= 0)) stop 1
    write (*, '(*(es26.17e3))') x(j), h(j), plus, minus
  end do
  call NAME_d_plus(2.5_dp, u, plus(2:), status(1))
  if (status(1) /= 1) stop 1
end program
"""
COMPILE = ["gfortran", "-std=f2008", "-Wall", "-Wextra", "-Wconversion", "-Werror"]


class Fortran(unittest.TestCase):
    def check(self, operator, name, counts, misfit, *options):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "module.f90").write_text(export(operator, "--format", "fortran", *options))
            Path(folder, "user.f90").write_text(PROGRAM.replace("NAME", name))
            subprocess.run([*COMPILE, "-c", "module.f90"], cwd=folder, check=True)
            subprocess.run(["gfortran", "-ffree-line-length-none", "user.f90", "module.o"], cwd=folder, check=True)
            results = [
                subprocess.run(["./a.out"], input=f"{n}\n", cwd=folder, capture_output=True, text=True, check=False)
                for n in (*counts, misfit)
            ]
        self.assertEqual([result.returncode for result in results], [0] * len(counts) + [3])
        for n, result in zip(counts, results):
            printed = numpy.loadtxt(result.stdout.splitlines())
            x, h, plus, minus = printed[:, 0], printed[:, 1], printed[:, 2:2 + n].T, printed[:, 2 + n:].T
            boundary = numpy.diag([-1] + [0] * (n - 2) + [1])
            numpy.testing.assert_allclose(h[:, None] * plus + h * minus.T, boundary, atol=1e-14)
            numpy.testing.assert_allclose((plus + minus) @ x, 2, atol=1e-12)
            for ours, theirs in zip(shipped(operator, "--nodes", n).values(),
                                    (x / 2.5, h / 2.5, plus * 2.5, minus * 2.5)):
                numpy.testing.assert_allclose(theirs, numpy.array(ours, dtype=float), rtol=1e-14, atol=1e-15)

    def test_families(self):
        self.check("fd1", "fd1", (2, 5), 1)
        self.check("fdopt9", "fdopt9", (16, 17, 40), 15)
        self.check("dg5", "dg5", (6,), 7)

    def test_the_longest_names_and_numbers(self):
        with tempfile.TemporaryDirectory() as folder:
            spec, name = Path(folder, "long.lua"), "My-" + "n" * 48
            text = 'return { name = "%s", family = "fd", order = 7, source = "a &\\n stop ' + "b" * 200 + '" }'
            spec.write_text(text % name)
            self.check(spec, name.replace("-", "_"), (25,), 3, "--digits", 21)
            spec.write_text(text % (name + "n"))
            self.assertIn("too long for Fortran", run("export", spec, "--format", "fortran").stderr)
        self.assertIn("at most 21", run("export", "fd4", "--format", "fortran", "--digits", 22).stderr)


unittest.main()
