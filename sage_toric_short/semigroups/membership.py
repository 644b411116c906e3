"""Whether a vector is a sum of others: an integer program."""

from __future__ import annotations

from collections.abc import Sequence

from .. import kernel
from ..polyhedra.piece import Piece
from ..polyhedra.points import some_point
from ..vectors import Matrix, Vector, affine, dot, identity, transposed


def positive_form(generators: Matrix, size: int) -> Vector | None:
    """Return a form that is positive on the generators, and constant if it can be; ``None`` if there is none."""
    forms, positive = affine(identity(size)), tuple((-1, *row) for row in generators)
    level = tuple((0, *(a - b for a, b in zip(row, generators[0]))) for row in generators[1:])
    return kernel.find_point(Piece(size, positive[:1], level, forms)) or kernel.find_point(Piece.of(size, positive))


def is_sum(point: Vector, generators: Sequence[Vector], form: Vector) -> bool:
    """The form is positive on the generators. Its equation adds nothing but a bound that is plain to see."""
    if not any(point) or point in generators:
        return True
    degree, degrees = dot(form, point), [dot(form, row) for row in generators]
    most = degree - min(degrees, default=0)
    summands = [(own, *row) for own, row in zip(degrees, generators) if own <= most]
    if not summands:
        return False
    equations = ((-entry, *row) for entry, row in zip((degree, *point), transposed(summands, len(point) + 1)))
    return some_point(Piece.of(len(summands), affine(identity(len(summands))), equations)) is not None
