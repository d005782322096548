"""The Jacobian as an operator for SciPy's iterative methods."""
from __future__ import annotations

from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator

from . import _arguments
from ._arguments import Array


def linear_operator(size: int, tangent: Callable[[Array], Array]) -> LinearOperator:
    """`tangent` is the product with a real, flat vector."""

    def product(vector: NDArray[Any]) -> NDArray[Any]:
        if np.iscomplexobj(vector):
            return np.asarray(product(vector.real) + 1j * product(vector.imag))
        return tangent(_arguments.reals("direction", np.ravel(vector), (size,)))

    def transposed(vector: NDArray[Any]) -> NDArray[Any]:
        raise NotImplementedError("the Jacobian has no transpose; form the matrix, as in J @ numpy.eye(J.shape[1])")

    return LinearOperator((size, size), matvec=product, rmatvec=transposed, dtype=np.float64)
