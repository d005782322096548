"""A case on its mesh: the state, steps in time, and the scheme as a function."""
from __future__ import annotations

import functools
import itertools
import math
from time import monotonic

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from . import _arguments
from ._arguments import Array, read_only
from ._errors import BadInput, Failure
from ._handle import Handle, Owner
from ._jacobian import linear_operator
from ._library import call, lock

# Python sees Ctrl-C only between calls, so a run is cut into calls of about this length.
_SECONDS_A_CALL = 0.05


def _names(function: str, handle: Handle) -> tuple[str, ...]:
    names = (call(function, handle, k) for k in itertools.count())
    return tuple(name.decode() for name in itertools.takewhile(bool, names))


def _axis(handle: Handle, direction: int) -> tuple[Array, Array]:
    nodes = call("solver_axis_nodes", handle, direction)
    coordinates, weights = np.empty(nodes), np.empty(nodes)
    call("solver_axis", handle, direction, coordinates, weights)
    return read_only(coordinates), weights


class Solver(Owner):
    """A run of a case. A state is indexed by the field and then by the directions, x last."""

    def __init__(self, case: Owner) -> None:
        if not isinstance(case, Owner) or case._handle.kind != "case":
            raise TypeError(f"case: expected a Case, not {type(case).__name__}")
        needed = case._handle
        handle = Handle("solver", needed)
        call("case_start", needed, None, handle.destination)
        self._fields = _names("solver_field_name", handle)
        self._derived = _names("solver_derived_name", handle)
        self._axes = [_axis(handle, d) for d in range(call("solver_dimensions", handle))]
        self._shape = (len(self._fields), *(len(axis) for axis, _ in reversed(self._axes)))
        self._held = handle

    @property
    def fields(self) -> tuple[str, ...]:
        """The names of the conserved fields."""
        return self._fields

    @property
    def derived(self) -> tuple[str, ...]:
        """The names of the derived fields."""
        return self._derived

    @property
    def shape(self) -> tuple[int, ...]:
        """Of a state."""
        return self._shape

    @property
    def axes(self) -> tuple[Array, ...]:
        """The coordinates along each direction, x first, with both copies of interface nodes."""
        return tuple(axis for axis, _ in self._axes)

    @property
    def coordinates(self) -> tuple[Array, ...]:
        """The same at every node, each in the shape of a field."""
        return tuple(reversed(np.meshgrid(*reversed(self.axes), indexing="ij")))

    @property
    def weights(self) -> Array:
        """The diagonal of H, in the shape of a field."""
        return np.array(functools.reduce(np.multiply.outer, [weights for _, weights in reversed(self._axes)]))

    @property
    def time(self) -> float:
        """That of the state."""
        return float(call("solver_clock", self._handle).time)

    @property
    def steps(self) -> int:
        """How many have been taken."""
        return int(call("solver_clock", self._handle).steps)

    @property
    def state(self) -> Array:
        """A read-only copy. Assign a whole state to change it."""
        state = np.empty(self._shape)
        call("solver_get_state", self._handle, state)
        return read_only(state)

    @state.setter
    def state(self, state: ArrayLike) -> None:
        with lock:
            self.move_to(self.time, state)

    def move_to(self, time: float, state: ArrayLike) -> None:
        """Goes on from this time and state. If they are refused, nothing changes."""
        call("solver_move_to", self._handle, _arguments.real("time", time), self._own(state))

    def quantity(self, name: str) -> Array:
        """A field, a derived field or "entropy", at the present state."""
        values = np.empty(self._shape[1:])
        call("solver_quantity", self._handle, _arguments.string("name", name), values)
        return values

    def l2_error(self) -> dict[str, float]:
        """Each field's distance from the case's `exact`, in the norm of H."""
        handle, errors = self._handle, np.empty(len(self._fields))
        call("case_l2_error", handle.needs, handle, errors)
        return dict(zip(self._fields, errors.tolist()))

    def advance(self, stop: float | None = None, *, steps: int | None = None) -> None:
        """Steps to `stop`, by default the case's, or for `steps` if that comes first.

        After a Failure or Ctrl-C, the solver holds the last valid state and its time.
        """
        end = call("case_stop", self._handle.needs) if stop is None else _arguments.real("stop", stop)
        left = math.inf if steps is None else _arguments.count("steps", steps, 64)
        if end < self.time and not math.isclose(end, self.time, rel_tol=1e-12):
            raise BadInput(f"stop: {end:.9g} is before the solver's time, {self.time:.9g}; give a later one")
        batch = 1
        while left > 0 and self.time < end:
            batch, began = int(min(batch, left)), monotonic()
            call("solver_advance", self._handle, end, batch)
            left -= batch
            batch = 2 * batch if monotonic() - began < _SECONDS_A_CALL else max(1, batch // 2)

    def rate(self, time: float, state: ArrayLike) -> Array:
        """d(state)/dt, with the source and the boundaries of that time, in the shape that `state` has.

        The solver's own time and state stay as they are. A state that is not valid is a Failure.
        """
        given = self._own(state)
        rate = np.empty(given.shape)
        call("solver_rate_at", self._handle, _arguments.real("time", time), given, rate)
        return rate

    def rate_or_nan(self, time: float, state: ArrayLike) -> Array:
        """The same with NaN for a Failure, at which solve_ivp's Runge-Kutta methods try a shorter step."""
        try:
            return self.rate(time, state)
        except Failure:
            return np.full(np.shape(state), np.nan)

    def jacobian(self, time: float | None = None, state: ArrayLike | None = None) -> LinearOperator:
        """The exact derivative of the rate, on flat states. It stays at this time and state, by default the present."""
        with lock:
            at = self.time if time is None else _arguments.real("time", time)
            base = self.state if state is None else self._own(state)

        def tangent(direction: Array) -> Array:
            product = np.empty(base.size)
            call("solver_tangent_at", self._handle, at, base, direction, product)
            return product

        tangent(np.zeros(base.size))  # refuses an invalid state now, and not at the first product
        return linear_operator(base.size, tangent)

    def _own(self, state: ArrayLike) -> Array:
        return _arguments.reals("state", state, self._shape)
