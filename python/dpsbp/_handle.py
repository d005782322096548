"""The life of the library's objects."""
from __future__ import annotations

import ctypes
import weakref
from typing import NoReturn, TypeVar

from ._errors import BadInput
from ._library import call

_Self = TypeVar("_Self", bound="Owner")


def _destroy(kind: str, pointer: ctypes.c_void_p, needed: Handle | None) -> None:
    """`needed` is an argument only so that it lives until this has run."""
    call(kind + "_destroy", pointer)


class Handle:
    """A pointer that is destroyed once nothing refers to it, and so never during a call, nor after what it needs."""

    def __init__(self, kind: str, needs: Handle | None = None) -> None:
        self.kind, self.needs = kind, needs
        self._as_parameter_ = ctypes.c_void_p()
        self.destination = ctypes.pointer(self._as_parameter_)
        # At exit, another thread or another exit handler may still be using it.
        weakref.finalize(self, _destroy, kind, self._as_parameter_, needs).atexit = False


class Owner:
    """Holds a handle until it is closed."""

    _held: Handle | None = None

    @property
    def _handle(self) -> Handle:
        handle = self._held
        if handle is None:
            raise BadInput(f"this {type(self).__name__} is closed; make another")
        return handle

    def close(self) -> None:
        """Gives up the memory now, and not when the object is collected. It may be called again."""
        self._held = None

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled; make another from the same case file")
