"""Term orders from 4ti2's costs, which need only be bounded below on the fibres."""

from __future__ import annotations

from collections.abc import Sequence

from .. import kernel
from ..polyhedra.piece import Piece
from ..toric.lattice import Lattice
from ..vectors import Matrix, Vector, combination, identity, scaled, unit


def _nonnegative(lattice: Lattice, cost: Vector, variables: Sequence[int]) -> Vector | None:
    """
    Return a form that compares the points of a fibre as the cost does, and is not negative on these variables.

    It is positive on as many of them as can be. By Farkas' lemma there is none just if the cost is unbounded.
    """
    forms = (cost, *lattice.matrix)
    entries = [(0, *(form[k] for form in forms)) for k in variables]
    rows = [(-1, *unit(len(forms), 0)), *entries]
    factors = kernel.find_point(Piece.of(len(forms), rows))
    if factors is None:
        return None
    total = (0,) * lattice.size
    while factors is not None:
        total = combination((1, *factors), (total, *forms), lattice.size)
        zeros = [entry[1:] for k, entry in zip(variables, entries) if not total[k]]
        some_is_positive = (-1, *combination((1,) * len(zeros), zeros, len(forms)))
        factors = kernel.find_point(Piece.of(len(forms), [*rows, some_is_positive]))
    return total


def cost_order(lattice: Lattice, costs: Matrix, ties: str) -> Matrix | None:
    """
    Return the term order that compares the costs first, or ``None`` if they are unbounded.

    With ``ties='4ti2'``, the total degree in the variables that are still unbounded comes next. Then the smaller
    exponent wins, in the first variable that differs: the bounded ones before the others. Otherwise lex breaks ties.
    """
    units = identity(lattice.size)
    grading = lattice.grading or _nonnegative(lattice, (0,) * lattice.size, range(lattice.size))
    assert grading is not None
    rows, unbounded = [grading], [k for k, degree in enumerate(grading) if not degree]
    for cost in costs:
        row = _nonnegative(lattice, cost, unbounded) if unbounded else cost
        if row is None:
            return None
        rows.append(row)
        unbounded = [k for k in unbounded if not row[k]]
    if ties != "4ti2":
        return (*rows, *units)
    rows.append(tuple(int(k in unbounded) for k in range(lattice.size)))
    return (*rows, *(scaled(-1, units[k]) for k in sorted(range(lattice.size), key=lambda k: not grading[k])))
