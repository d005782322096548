"""From Python's values to the library's. ctypes itself would cut strings short and wrap integers round."""
from __future__ import annotations

import ctypes
import math
import numbers
import operator
import os
from typing import Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import BadInput

Array = NDArray[np.float64]
Name = Union[str, "os.PathLike[str]"]


def string(what: str, value: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"{what}: expected a string, not {type(value).__name__}")
    if "\0" in value:
        raise BadInput(f"{what}: it holds a zero byte; remove that")
    return os.fsencode(value)


def name(what: str, value: Name) -> bytes:
    """A path object is never taken for a shipped name."""
    return string(what, os.path.join(os.getcwd(), value) if isinstance(value, os.PathLike) else value)


def strings(values: Sequence[bytes]) -> tuple[ctypes.Array[ctypes.c_char_p], int]:
    return (ctypes.c_char_p * len(values))(*values), len(values)


def real(what: str, value: object) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{what}: expected a real number, not {type(value).__name__}")
    if not math.isfinite(value):
        raise BadInput(f"{what}: {value} is not finite; give a number")
    return float(value)


def count(what: str, value: int, bits: int) -> int:
    whole, most = operator.index(value), (1 << bits - 1) - 1
    if not 0 <= whole <= most:
        raise BadInput(f"{what}: {whole} is out of range; give 0 to {most}")
    return whole


def reals(what: str, values: ArrayLike, shape: tuple[int, ...]) -> Array:
    """A contiguous copy of an array that has this shape, or is flat."""
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise BadInput(f"{what}: some values are masked; fill them")
    array, flat = np.asarray(values), (math.prod(shape),)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{what}: expected real numbers, not {array.dtype}")
    if array.shape not in (shape, flat):
        raise BadInput(f"{what}: its shape is {array.shape}; give {shape} or {flat}")
    return np.array(array, dtype=np.float64, order="C")


def read_only(array: Array) -> Array:
    """For a copy that could be taken for a view: a write would otherwise be lost in silence."""
    array.flags.writeable = False
    return array
