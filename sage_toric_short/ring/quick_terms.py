"""The terms of a set, if they take no time to find. A small set prints as a formula, and printing never waits."""

from __future__ import annotations

from .. import kernel
from ..kernel import TermSum
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region

_MOST_CONES = 500
_FEW_CONES = 16  # more terms than this are not shown
_SMALL_DIMENSION = 8  # past it, a cone costs as the cube of the dimension
_MOST_VARIABLES = 64  # past them, even the first cone is slow


def _may_be_short(piece: Piece) -> bool:
    if piece.dimension > _MOST_VARIABLES:
        return False
    if not piece.has_rows:
        return len(piece.generators) <= (_MOST_CONES if piece.dimension <= 3 else _FEW_CONES)
    if piece.dimension <= _SMALL_DIMENSION:
        return True
    # In a higher dimension, any more facets than a simplex has give more vertices than are shown.
    dimension, facets, _ = kernel.simplified(piece) or (0, (), ())
    return dimension <= _SMALL_DIMENSION or len(facets) <= dimension + 1


def quick_terms(region: Region) -> TermSum | None:
    if not region.has_pieces or not all(map(_may_be_short, region.solids)):
        return None
    dimension = max((piece.dimension for piece in region.solids), default=0)
    cones = max(_FEW_CONES, _MOST_CONES * _SMALL_DIMENSION**3 // max(dimension, _SMALL_DIMENSION) ** 3)
    return kernel.generating_function(region.variables, region.pieces, 1, cones, None)
