"""Operators that owe nothing to the project: from closed forms, in NumPy."""

import numpy
from numpy.polynomial import legendre


def as_table(**parts):
    return {name: numpy.vectorize(lambda v: repr(float(v) + 0))(part).tolist() for name, part in parts.items()}


def collocation(x):
    """The derivative of the polynomial through the nodes."""
    gaps = x[:, None] - x + numpy.eye(len(x))
    products = gaps.prod(axis=1)
    d = products[:, None] / products / gaps
    return d - numpy.diag(d.sum(axis=1))


def gauss(nodes, start=-1, length=2):
    x, h = legendre.leggauss(nodes)
    x = start + length * (x + 1) / 2
    return as_table(x=x, h=h * length / 2, d=collocation(x))


def radau():
    """Three nodes on [-1, 1], the first at its end."""
    root = 6**0.5
    x = numpy.array([-1, (1 - root) / 5, (1 + root) / 5])
    return as_table(x=x, h=[2 / 9, (16 + root) / 18, (16 - root) / 18], d=collocation(x))


def cell_centred(nodes):
    """The midpoint rule; linear extrapolation to the ends, and one-sided rows there."""
    lower = numpy.r_[1.5, -0.5, numpy.zeros(nodes - 2)]
    skew = (numpy.eye(nodes, k=1) - numpy.eye(nodes, k=-1)) / 2
    # Constants fix the flux across the first two gaps, and x then fixes the weights.
    skew[0, 1], skew[1, 0], skew[-2, -1], skew[-1, -2] = 0.75, -0.75, 0.75, -0.75
    q = skew + (numpy.outer(lower[::-1], lower[::-1]) - numpy.outer(lower, lower)) / 2
    x = numpy.arange(nodes) + 0.5
    h = q @ x
    return as_table(x=x, h=h, d=q / h[:, None])


def ring(stencil, first, nodes, spacing=1):
    plus = sum(c * numpy.roll(numpy.eye(nodes), first + k, axis=1) for k, c in enumerate(stencil)) / spacing
    return as_table(x=spacing * numpy.arange(nodes), h=[spacing] * nodes, d_plus=plus, d_minus=-plus.T)


def arrays(table):
    return {name: numpy.array(part, dtype=float) for name, part in table.items()}
