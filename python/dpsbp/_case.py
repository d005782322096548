"""Cases, from a file or from text."""
from __future__ import annotations

import os
from typing import Iterable

from . import _arguments
from ._arguments import Name
from ._handle import Handle, Owner
from ._library import call
from ._overrides import Overrides, assignments
from ._solver import Solver


class Case(Owner):
    """A problem, its initial state and its stop time.

    `name` is a shipped case or a path. With `text`, it only stands for the file: in messages, and for the paths in
    the case. `overrides` maps keys to values, or lists "KEY=VALUE". `data` names more folders that it may read.
    """

    def __init__(self, name: Name, overrides: Overrides = (), *, data: Name | Iterable[Name] = (),
                 text: str | None = None) -> None:
        folders = [data] if isinstance(data, (str, os.PathLike)) else data
        handle = Handle("case")
        call("case_open", _arguments.name("name", name), None if text is None else _arguments.string("text", text),
             *_arguments.strings(assignments(overrides)),
             *_arguments.strings([_arguments.name("data", folder) for folder in folders]), handle.destination)
        self._held = handle

    @classmethod
    def from_text(cls, text: str, overrides: Overrides = (), *, data: Name | Iterable[Name] = (),
                  name: Name = "case.lua") -> Case:
        """The case that a file `name` with this text would be."""
        _arguments.string("text", text)
        return cls(name, overrides, data=data, text=text)

    @property
    def stop(self) -> float:
        """The case's time.stop."""
        return float(call("case_stop", self._handle))

    def start(self) -> Solver:
        """A new solver at the initial state. It goes on working after the case is closed."""
        return Solver(self)
