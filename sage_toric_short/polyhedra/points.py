"""
The points of a piece, by methods that stay quick in many variables.

A piece's own methods slice along thin directions. That is polynomial in a fixed dimension, but each slice costs linear
programs and a reduction of the lattice. So the tables of a recursion come first, and then a descent by bounds.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from .. import kernel
from ..vectors import Vector, image, unit
from .piece import Piece

_SLICED_DIMENSION = 3  # up to here slices are as quick as anything
_PROMPT_STATES = 2e5  # about 10 ms
_MOST_STATES = 3e7  # about 1 GB
_LONGEST_BATCH = 1024


def _freedom(piece: Piece) -> int:
    """Roughly the dimension of the polyhedron."""
    return piece.dimension - len(piece.equations)


def _is_for_slicing(piece: Piece) -> bool:
    return _freedom(piece) <= _SLICED_DIMENSION and piece.dimension <= 4 * _SLICED_DIMENSION


def affordable_states(piece: Piece) -> float:
    """Return how large tables may be to beat the geometric methods, whose cost grows with the dimension."""
    return min(_MOST_STATES, 2e4 * 1.6 ** min(max(_freedom(piece), piece.dimension // 2), 100))


def is_evidently_bounded(piece: Piece) -> bool:
    """``False`` means that it is not known."""
    return all(row[0] for row in piece.generators) if piece.generators else kernel.has_evident_bounds(piece)


def _batch_sizes() -> Iterator[int]:
    size = 1
    while True:
        yield size
        size = min(2 * size, _LONGEST_BATCH)


def _from_tables(piece: Piece, most_states: float) -> Iterator[Vector] | None:
    def batches(tables: kernel.Unranker) -> Iterator[list[Vector]]:
        rank, sizes = 0, _batch_sizes()
        while batch := tables.points(rank, next(sizes)):
            yield batch
            rank += len(batch)

    tables = kernel.unranker(piece, most_states)
    return None if tables is None else chain.from_iterable(batches(tables))


def _by_slices(piece: Piece) -> Iterator[Vector]:
    # An unbounded polyhedron can have no point.
    return iter(() if piece.is_empty() else piece)


def _without_dead_ends(piece: Piece) -> Iterator[Vector]:
    return _from_tables(piece, affordable_states(piece)) or _by_slices(piece)


def _by_descent(piece: Piece) -> Iterator[Iterable[Vector]]:
    descent = kernel.descent(piece)
    if descent is None:
        yield _by_slices(piece)
        return
    sizes = _batch_sizes()
    while batch := descent.points(next(sizes)):
        yield batch
    if descent.is_finished():
        return
    # It gave up. What is left are the points that come after its last, in its order of the variables.
    last, size = descent.last(), len(piece.coordinates)
    keys = tuple((0, *unit(piece.dimension, k)) for k in descent.order())
    keyed = Piece(piece.dimension, piece.inequalities, piece.equations, piece.coordinates + keys)
    yield (point[:size] for point in _without_dead_ends(keyed) if point[size:] > last)


def points_of(piece: Piece) -> Iterator[Vector]:
    """Iterate lazily over a piece that has finitely many points."""
    if _is_for_slicing(piece):
        return _by_slices(piece)
    return _from_tables(piece, _PROMPT_STATES) or chain.from_iterable(_by_descent(piece))


def some_point(piece: Piece) -> Vector | None:
    if not _is_for_slicing(piece) and kernel.has_evident_bounds(piece):
        return next(chain.from_iterable(_by_descent(piece)), None)
    return kernel.find_point(piece)


def contains(piece: Piece, point: Vector) -> bool:
    if piece.coordinates == Piece.of(piece.dimension, ()).coordinates:
        extended = (1, *point)
        return not any(image(piece.equations, extended)) and min(image(piece.inequalities, extended), default=0) >= 0
    if piece.dimension <= 4 * _SLICED_DIMENSION:
        return point in piece
    agree = tuple((row[0] - entry, *row[1:]) for row, entry in zip(piece.coordinates, point))
    return some_point(Piece(piece.dimension, piece.inequalities, piece.equations + agree, ())) is not None
