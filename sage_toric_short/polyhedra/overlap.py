"""Where the images of two pieces meet: as pieces for an intersection, and as obstacles for a difference."""

from __future__ import annotations

from dataclasses import replace

from .. import kernel
from ..vectors import Matrix, affine, as_inequalities, dot, identity, transposed
from .piece import Piece
from .shadows import Obstacle
from .slices import sliced_until


def common_parts(ours: Piece, theirs: Piece) -> list[Piece]:
    """Return the intersection as disjoint, simplified pieces."""
    pairs, dimension = ours.paired_with(theirs).simplified(), max(ours.dimension, theirs.dimension)
    if pairs is None:
        return []
    return sliced_until(pairs, lambda part: part.dimension <= dimension) or [pairs]


def _columns(piece: Piece) -> Matrix:
    return transposed(piece.coordinates, piece.dimension + 1)[1:]


def _needs_no_floors(piece: Piece) -> bool:
    """Return whether the variables are integer forms in the image. The spanning forms make the map triangular."""
    columns = _columns(piece)
    spanning = kernel.split_lattice(columns, len(piece.coordinates))[1]
    return len(spanning) == piece.dimension and all(abs(dot(*pair)) == 1 for pair in zip(spanning, columns))


def _as_obstacle(base: Piece, other: Piece) -> Obstacle:
    pairs = base.paired_with(other)
    return Obstacle(other.dimension, pairs.inequalities[len(base.inequalities) :] + as_inequalities(pairs.equations))


def _image_as_obstacle(piece: Piece) -> Obstacle:
    # A single coordinate can have a common factor that the triangular form has not, and that would cost a floor.
    size = len(piece.coordinates)
    vanishing, spanning = kernel.split_lattice(_columns(piece), size)
    forms = affine(vanishing + spanning)
    return _as_obstacle(Piece(size, (), (), forms), piece.mapped(forms))


def obstacles_from(other: Piece, base: Piece) -> list[Obstacle]:
    """Return obstacles whose shadows are the ``z`` that the base maps into the other piece."""
    pairs = base.paired_with(other)
    if pairs.is_empty():  # simplified() would tell too, but more slowly
        return []
    common = replace(pairs, coordinates=identity(pairs.dimension + 1)[1 : base.dimension + 1]).simplified()
    assert common is not None
    if not _needs_no_floors(common) and (parts := sliced_until(common, _needs_no_floors)):
        return list(map(_image_as_obstacle, parts))
    return [_as_obstacle(base, other)]
