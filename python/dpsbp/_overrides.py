"""From Python's values to the KEY=VALUE of a case's overrides."""
from __future__ import annotations

import math
import numbers
import os
from typing import Any, Iterable, Mapping, Union

import numpy as np

from . import _arguments

Overrides = Union[Mapping[str, Any], Iterable[str]]


def _quoted(text: bytes) -> str:
    return '"' + "".join(f"\\{byte:03d}" for byte in text) + '"'


def _lua(key: str, value: object) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if value is None:
        return "nil"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return "(0/0)" if math.isnan(value) else repr(float(value)).replace("inf", "math.huge")
    if isinstance(value, (str, os.PathLike)):
        return _quoted(_arguments.name(key, value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"[{_lua(key, k)}] = {_lua(key, item)}" for k, item in value.items()) + "}"
    if isinstance(value, (list, tuple, range)):
        return "{" + ", ".join(_lua(key, item) for item in value) + "}"
    raise TypeError(f"{key}: a case cannot hold a {type(value).__name__}; give a function as a string of Lua")


def assignments(overrides: Overrides) -> list[bytes]:
    """A string that is a whole value is read as on the command line: as Lua if it can be, and else as it stands."""
    if isinstance(overrides, Mapping):
        overrides = [f"{key}={value if isinstance(value, str) else _lua(key, value)}"
                     for key, value in overrides.items()]
    return [_arguments.string("overrides", one) for one in ([overrides] if isinstance(overrides, str) else overrides)]
