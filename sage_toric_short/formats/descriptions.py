"""Between the rows of a file, whose constant comes first, and polyhedra."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

from ..inputs import cleared_vector, sage_rational
from ..polyhedra.linear_system import LinearSystem, as_piece
from ..vectors import Matrix, unit
from .source import Row


def nonnegativity(columns: int, variables: Collection[int]) -> list[Row]:
    return [list(unit(columns, k + 1)) for k in sorted(variables)]


def from_constraints(columns: int, rows: Sequence[Row], equations: Collection[int]) -> LinearSystem:
    ieqs, eqns = ([row for k, row in enumerate(rows) if (k in equations) == side] for side in (False, True))
    return LinearSystem(ieqs, eqns, columns - 1)


def from_generators(columns: int, rows: Sequence[Row], lines: Collection[int] = ()) -> Any:
    """A row ``(q, p)`` is the point ``p / q``, or for ``q = 0`` a ray or a line."""
    exact = [(k, sage_rational(row[0]), list(map(sage_rational, row[1:]))) for k, row in enumerate(rows) if any(row)]
    return Polyhedron(
        vertices=[[entry / q for entry in p] for _, q, p in exact if q],
        rays=[p for k, q, p in exact if not q and k not in lines],
        lines=[p for k, q, p in exact if not q and k in lines],
        ambient_dim=columns - 1,
        base_ring=QQ,
    )


def constraints(P: Any) -> tuple[Matrix, Matrix]:
    """Return the inequalities and the equations. There is always an inequality, so that no program assumes its own."""
    piece = as_piece(P)
    return piece.inequalities or (unit(piece.dimension + 1, 0),), piece.equations


def generators(P: Any) -> tuple[int, Matrix]:
    """Return the number of columns, and integer rows as for :func:`from_generators`; a line is two rays."""
    Q = LinearSystem(*constraints(P)).polyhedron()
    rays = Q.rays_list() + Q.lines_list() + [[-entry for entry in line] for line in Q.lines_list()]
    rows = [[1, *vertex] for vertex in Q.vertices_list()] + [[0, *ray] for ray in rays]
    return Q.ambient_dim() + 1, tuple(cleared_vector(row, "a vertex") for row in rows)
