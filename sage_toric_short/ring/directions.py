"""Directions of expansion: total orders on exponents, as rows that are compared before the coordinates."""

from __future__ import annotations

from .. import kernel
from ..polyhedra.piece import Piece
from ..vectors import Matrix, Vector, dot, identity, image, leading_sign, plus, primitive, scaled


def is_positive(direction: Matrix, ray: Vector) -> bool:
    return leading_sign(image(direction, ray) + ray) > 0


def fits(direction: Matrix, rays: Matrix) -> bool:
    return all(is_positive(direction, ray) for ray in rays)


def oriented(direction: Matrix, ray: Vector) -> Vector:
    return ray if is_positive(direction, ray) else scaled(-1, ray)


def _orthogonalized(rows: Matrix) -> Matrix:
    result: list[Vector] = []
    for row in rows:
        for earlier in result:
            row = primitive(plus(scaled(dot(earlier, earlier), row), earlier, -dot(row, earlier)))
        if any(row):
            result.append(primitive(row))
    return tuple(result)


def canonical(direction: Matrix) -> Matrix:
    """Return the one matrix that stands for this order: orthogonal, primitive, and with no needless last rows."""
    if not direction:
        return ()
    ties = identity(len(direction[0]))
    rows, whole = _orthogonalized(direction), _orthogonalized(direction + ties)
    while rows and _orthogonalized(rows[:-1] + ties) == whole:
        rows = rows[:-1]
    return rows


def fitting(rays: Matrix) -> Matrix | None:
    """Return a direction in which the rays are positive, the default if it will do; ``None`` if there is none."""
    if fits((), rays):
        return ()
    weight = kernel.find_point(Piece.of(len(rays[0]), [(-1, *ray) for ray in rays]))
    return None if weight is None else (weight,)
