"""Loads libdpsbp, and calls it: one call at a time, with statuses as exceptions and notes in the log."""
from __future__ import annotations

import ctypes
import logging
import os
import threading
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import BadInput, Failure
from ._prototypes import PROTOTYPES, NoteHandler, Status

_OK, _FAILED = 0, 1
_OMP_PAUSE_SOFT = 1


def _load() -> ctypes.CDLL:
    folder = Path(__file__).resolve().parent
    try:
        library = ctypes.CDLL(str(folder / os.fsdecode((folder / "library-path").read_bytes().rstrip(b"\n"))))
        for name, (result, *arguments) in PROTOTYPES.items():
            function = getattr(library, "dpsbp_" + name)
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as cause:
        raise ImportError(f"{cause}; install dpsbp, or build it and put build/python on PYTHONPATH") from cause
    return library


_library = _load()

# Solvers share their case's Lua, and all cases share NetCDF. Neither is safe for threads.
lock = threading.RLock()

# The handler runs no Python code, since ctypes would swallow a KeyboardInterrupt that was raised in it.
_notes: list[bytes] = []
_note_handler = NoteHandler(list.append)
_library.dpsbp_set_note_handler(_note_handler, _notes)


def _before_fork() -> None:
    """A child would wait for ever on the OpenMP threads that it did not inherit, so they are dismissed."""
    lock.acquire()
    if hasattr(_library, "omp_pause_resource_all"):
        _library.omp_pause_resource_all(_OMP_PAUSE_SOFT)


os.register_at_fork(before=_before_fork, after_in_parent=lock.release, after_in_child=lock.release)


def _plain(argument: object) -> object:
    """Converts ahead of the call, since ctypes would turn a KeyboardInterrupt in a conversion into its own error."""
    return argument.ctypes.data if isinstance(argument, np.ndarray) else argument


def call(name: str, *arguments: object) -> Any:
    """Calls dpsbp_NAME. An array must be contiguous, and of the type and size that the function takes."""
    with lock:
        result = getattr(_library, "dpsbp_" + name)(*map(_plain, arguments))
        failed = isinstance(result, Status) and result.value != _OK
        message = _library.dpsbp_error_message().decode(errors="replace") if failed else ""
        notes, _notes[:] = _notes[:], []
    for note in notes:
        logging.getLogger("dpsbp").warning("%s", note.decode(errors="replace"))
    if failed:
        raise (Failure if result.value == _FAILED else BadInput)(message)
    return result
