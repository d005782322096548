"""The functions of dpsbp.h that the module calls, without their prefix: the result, then the arguments."""
from __future__ import annotations

from ctypes import (CFUNCTYPE, POINTER, Structure, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p,
                    py_object)
from typing import Any


class Clock(Structure):
    _fields_ = [("time", c_double), ("steps", c_int64), ("dt", c_double), ("anchor_time", c_double),
                ("anchor_steps", c_int64)]


class Status(c_int):
    """Tells a DpsbpStatus from other integers."""


NoteHandler = CFUNCTYPE(None, py_object, c_char_p)

_HANDLE = _REALS = _INDICES = c_void_p
_MADE, _STRINGS = POINTER(c_void_p), POINTER(c_char_p)

PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "error_message": (c_char_p,),
    "version": (c_char_p,),
    "set_note_handler": (None, NoteHandler, py_object),
    "operator_create": (Status, c_char_p, c_int32, c_double, c_double, _MADE),
    "operator_destroy": (None, _HANDLE),
    "operator_name": (c_char_p, _HANDLE),
    "operator_family": (c_char_p, _HANDLE),
    "operator_order": (c_int32, _HANDLE),
    "operator_boundary_order": (c_int32, _HANDLE),
    "operator_nodes": (c_int32, _HANDLE),
    "operator_axis": (None, _HANDLE, _REALS, _REALS),
    "operator_entries": (c_int64, _HANDLE),
    "operator_matrices": (None, _HANDLE, _INDICES, _INDICES, _REALS, _REALS),
    "case_open": (Status, c_char_p, c_char_p, _STRINGS, c_size_t, _STRINGS, c_size_t, _MADE),
    "case_destroy": (None, _HANDLE),
    "case_stop": (c_double, _HANDLE),
    "case_start": (Status, _HANDLE, c_void_p, _MADE),
    "case_l2_error": (Status, _HANDLE, _HANDLE, _REALS),
    "solver_destroy": (None, _HANDLE),
    "solver_dimensions": (c_int32, _HANDLE),
    "solver_axis_nodes": (c_int64, _HANDLE, c_int32),
    "solver_axis": (None, _HANDLE, c_int32, _REALS, _REALS),
    "solver_field_name": (c_char_p, _HANDLE, c_int32),
    "solver_derived_name": (c_char_p, _HANDLE, c_int32),
    "solver_get_state": (None, _HANDLE, _REALS),
    "solver_move_to": (Status, _HANDLE, c_double, _REALS),
    "solver_clock": (Clock, _HANDLE),
    "solver_advance": (Status, _HANDLE, c_double, c_int64),
    "solver_quantity": (Status, _HANDLE, c_char_p, _REALS),
    "solver_rate_at": (Status, _HANDLE, c_double, _REALS, _REALS),
    "solver_tangent_at": (Status, _HANDLE, c_double, _REALS, _REALS, _REALS),
}
