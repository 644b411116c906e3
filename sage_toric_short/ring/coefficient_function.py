"""The coefficients of a series as a function of the exponent."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.rings.rational_field import QQ

from ..parametric import function as parametric
from ..parametric.arguments import parameter_names
from ..parametric.counts import partition_rows
from ..parametric.effort import Effort
from ..parametric.family import Rows
from ..parametric.piecewise import PiecewiseQuasipolynomial
from ..polyhedra.piece import Piece
from ..vectors import scaled, transposed, unit
from ..work.run import Options
from .combination import Function, parts_of
from .series import Series
from .terms import unpacked


def _graph(piece: Piece) -> Rows:
    """Return the pairs of a point and its image. The map is injective, so each count is 0 or 1."""
    size = len(piece.coordinates)
    inequalities, equations = (
        tuple(row + (0,) * size for row in rows) for rows in (piece.inequalities, piece.equations)
    )
    equations += tuple(row + scaled(-1, unit(size, k)) for k, row in enumerate(piece.coordinates))
    return Rows(piece.dimension + size, size, inequalities, equations)


def _summands(f: Series, scalar: Any) -> Iterator[parametric.StoredSummand]:
    """A term's coefficients are the vector partition function of its rays, shifted by its exponent."""
    size = f.variables
    if f.region is not None:
        origin = partition_rows(((),) * size, 0)
        yield from ((origin, (1, 1), point, scalar) for point in f.region.points)
        yield from ((_graph(piece), (1, 1), (0,) * size, scalar) for piece in f.region.solids)
        return
    for factor, exponent, rays in unpacked(f.terms, f.direction):
        rows = partition_rows(transposed(sorted(rays), size), len(rays))
        yield rows, (factor.numerator, factor.denominator), exponent, scalar


def coefficient_function(f: Function, base: Any, names: Any, options: Options) -> PiecewiseQuasipolynomial:
    def summands(_: Effort) -> Iterator[parametric.StoredSummand]:
        for scalar, series in parts_of(f):
            yield from _summands(series, None if base is QQ else base(scalar))

    return PiecewiseQuasipolynomial(
        parametric.Function(parameter_names(names, f.variables, "a"), summands, options, base)
    )
