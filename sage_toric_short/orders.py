"""Private: monomial orders as matrices, whose rows are compared in turn."""

from __future__ import annotations

from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.term_order import TermOrder

from . import kernel
from .inputs import integer_vector, matrix_or_row, matrix_rows
from .vectors import Matrix, identity, leading_sign, scaled


def _named_order(name: str, size: int, weights: Any = None) -> Matrix:
    degree = (1,) * size if weights is None else integer_vector(weights, "the order's weights")
    lex = identity(size)
    neglex = tuple(scaled(-1, row) for row in lex)
    plain = {"lex": lex, "invlex": lex[::-1], "neglex": neglex}
    graded = {"deglex": lex, "degrevlex": neglex[::-1], "degneglex": neglex}
    if name in plain:
        return plain[name]
    sign = -1 if name.startswith("neg") else 1
    return (scaled(sign, degree), *graded[name.removeprefix("neg").removeprefix("w")])


def _sage_order(order: TermOrder, size: int) -> Matrix:
    if len(order) not in (0, size):
        raise ValueError(f"the term order is for {len(order)} variables, but there are {size}")
    if order.name() == "matrix":
        return matrix_rows(order.matrix(), "the order", size)
    if order.name() != "block":
        return _named_order(order.name(), size, order.weights())
    rows, before = [], 0
    for block in order.blocks():
        after = size - before - len(block)
        rows += [(0,) * before + row + (0,) * after for row in _sage_order(block, len(block))]
        before += len(block)
    return tuple(rows)


def total_order(order: Any, size: int) -> Matrix:
    """Return the matrix of a name, a ``TermOrder``, or a matrix whose ties lex breaks."""
    if isinstance(order, str) and order in ("lex", "deglex", "degrevlex"):
        return _named_order(order, size)
    if isinstance(order, str):
        order = TermOrder(order)
    if not isinstance(order, TermOrder):
        return matrix_or_row(order, "the order", size, clear_denominators=True) + identity(size)
    if order.name().removeprefix("neg").startswith("w") and order.weights() is None:
        raise ValueError(f"the order {order.name()} needs weights; pass TermOrder({order.name()!r}, weights)")
    try:
        return _sage_order(order, size) + (identity(size) if order.name() == "matrix" else ())
    except KeyError as error:
        raise ValueError(f"unknown term order {order.name()!r}") from error


def term_order(order: Any, size: int) -> Matrix:
    """Like :func:`total_order`, for an order in which 1 is the least monomial."""
    rows = total_order(order, size)
    for variable, column in enumerate(zip(*rows)):
        if leading_sign(column) < 0:
            raise ValueError(f"not a term order: it makes variable {variable} smaller than 1")
    return rows


def independent_rows(order: Matrix) -> Matrix:
    """Return the same order without the rows that can break no tie."""
    return tuple(order[row] for row in kernel.independent_rows(order, len(order[0]))) if order else ()


def positive_cones(order: Matrix) -> list[Matrix]:
    """Return disjoint systems of inequalities for the lattice points that are positive in the order."""
    cones: list[Matrix] = []
    ties: Matrix = ()
    for row in independent_rows(order):
        cones.append((*ties, (-1, *row)))
        ties += ((0, *row), (0, *scaled(-1, row)))
    return cones


def sage_term_order(order: Matrix) -> TermOrder:
    """Return Sage's name for a term order if it has a plain one, and otherwise its matrix order."""
    size, rows = len(order[0]), independent_rows(order)
    for name in ("lex", "deglex", "degrevlex"):
        if rows == independent_rows(_named_order(name, size)):
            return TermOrder(name, size)
    if any(abs(entry) >= 2**31 for row in rows for entry in row):
        raise ValueError("Sage's polynomial rings cannot hold this term order: it has weights beyond 2^31")
    return TermOrder(matrix(ZZ, rows))
