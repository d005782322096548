"""Operators as sparse matrices."""
from __future__ import annotations

import numpy as np
from scipy import sparse

from . import _arguments
from ._arguments import Array, Name
from ._handle import Handle
from ._library import call


class Operator:
    """D+, D- and H on the nodes x of one element.

    `name` is a shipped operator or the path of a spec. DG needs no `nodes`, since its degree fixes them.
    """

    def __init__(self, name: Name, nodes: int | None = None, domain: tuple[float, float] = (0, 1)) -> None:
        lower, upper = (_arguments.real("domain", end) for end in domain)
        handle = Handle("operator")
        call("operator_create", _arguments.name("name", name),
             0 if nodes is None else _arguments.count("nodes", nodes, 32), lower, upper, handle.destination)
        self.name: str = call("operator_name", handle).decode(errors="replace")
        self.family: str = call("operator_family", handle).decode()
        self.order: int = call("operator_order", handle)
        self.boundary_order: int = call("operator_boundary_order", handle)

        n, entries = call("operator_nodes", handle), call("operator_entries", handle)
        self.x: Array = np.empty(n)
        weights, plus, minus = np.empty(n), np.empty(entries), np.empty(entries)
        starts, columns = np.empty(n + 1, np.int64), np.empty(entries, np.int64)
        call("operator_axis", handle, self.x, weights)
        call("operator_matrices", handle, starts, columns, plus, minus)
        self.H: sparse.csr_matrix = sparse.diags(weights, format="csr")
        self.Dplus: sparse.csr_matrix = sparse.csr_matrix((plus, columns.copy(), starts.copy()), shape=(n, n))
        self.Dminus: sparse.csr_matrix = sparse.csr_matrix((minus, columns, starts), shape=(n, n))
        self.Dplus.eliminate_zeros()
        self.Dminus.eliminate_zeros()

    def __repr__(self) -> str:
        return f"<dpsbp.Operator {self.name}: {len(self.x)} nodes on [{self.x[0]:g}, {self.x[-1]:g}]>"
