"""
A shortcut: slicing a piece across the lattice directions in which it is thin.

Pairing two pieces whose maps lose dimensions gives a polyhedron of higher dimension than either. Its extra directions
are often only a few steps wide: two staircases of one lattice overlap in a few translates.
"""

from __future__ import annotations

from collections.abc import Callable

from .. import kernel
from ..vectors import affine, image, transposed, unit
from .piece import Piece

_MOST_SLICES = 100
_MOST_PARTS = 16


def _thinnest_slices(piece: Piece, most: int) -> list[Piece] | None:
    """Return the slices across a thin direction; ``None`` if there are more than ``most``."""
    size = piece.dimension
    rays = kernel.recession_generators(Piece.of(size, piece.inequalities))
    bounded = [row for row in piece.inequalities if not any(image(rays, row[1:]))]
    along, across = kernel.split_lattice([row[1:] for row in bounded], size)
    if not across:
        return None
    section = tuple((row[0], *image(across, row[1:])) for row in bounded)
    box = kernel.boxed(Piece(len(across), section, (), affine(transposed(across, size))))
    assert box is not None
    k = min(range(len(across)), key=lambda k: box.high[k] - box.low[k])
    if box.high[k] - box.low[k] >= most:
        return None
    # The new variables are the box's, and then those along which the piece is unbounded.
    change = Piece(size, (), (), tuple(map(tuple.__add__, box.description()[2], transposed(along, size))))
    inequalities, coordinates = change.pulled_back(piece.inequalities), change.pulled_back(piece.coordinates)
    levels = ((-value, *unit(size, k)) for value in range(box.low[k], box.high[k] + 1))
    return [Piece(size, inequalities, (level,), coordinates) for level in levels]


def sliced_until(piece: Piece, is_simple: Callable[[Piece], bool]) -> list[Piece] | None:
    """Return a simplified piece as a few disjoint parts that are simple; ``None`` if the budget runs out."""
    parts, pending, budget = [], [piece], _MOST_SLICES
    while pending:
        part = pending.pop()
        if is_simple(part):
            parts.append(part)
            if len(parts) > _MOST_PARTS:
                return None
            continue
        slices = _thinnest_slices(part, budget)
        if slices is None:
            return None
        budget -= len(slices)
        pending += filter(None, map(Piece.simplified, slices))
    return parts
