"""Dual-pairing summation-by-parts operators, and solvers for conservation laws, on libdpsbp."""
from ._case import Case
from ._errors import BadInput, Error, Failure
from ._library import call as _call
from ._operator import Operator
from ._solver import Solver

__all__ = ["BadInput", "Case", "Error", "Failure", "Operator", "Solver"]
__version__: str = _call("version").decode()
