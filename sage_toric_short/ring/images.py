"""The image of a series under a linear map of its exponents: with multiplicities, or as a set."""

from __future__ import annotations

from itertools import islice

from .. import kernel
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..polyhedra.shadows import TooManyCuts
from ..vectors import Matrix, Vector, as_inequalities, image, plus
from .boolean import difference, require_set
from .combination import Function, mapped, parts_of
from .directions import fits, fitting
from .series import Series
from .terms import minus
from .weighted_set import WeightedSet

# A set of terms alone that has so few points is projected point by point.
_FEW_POINTS = 200


def direction_for(rays: Matrix, wanted: Matrix | None, if_none: str) -> Matrix:
    """Return a direction in which a set that grows along the rays can be expanded: ``wanted``, if that is given."""
    direction = fitting(rays)
    if direction is None:
        raise ValueError(if_none)
    if wanted is not None and not fits(wanted, rays):
        raise ValueError("the set is unbounded against the ring's direction; leave the ring out to get one that fits")
    return direction if wanted is None else wanted


def substituted(f: Function, matrix: Matrix, wanted: Matrix | None) -> Function:
    rays = tuple(image(matrix, ray) for _, g in parts_of(f) for ray in g.growth)
    direction = direction_for(rays, wanted, "a coefficient would be an infinite sum, or the image would hold a line")
    return mapped(f, lambda g: substituted_series(g, matrix, direction))


def substituted_series(f: Series, matrix: Matrix, direction: Matrix) -> Series:
    """The images of the rays along which the series grows must be positive in the direction."""
    is_injective = not kernel.split_lattice(matrix, f.variables)[0]
    if is_injective and f.region is not None:
        return f.embedded(direction, matrix)
    terms, is_set = f.terms.substitute(matrix), is_injective and f.known.is_set
    return Series(direction, terms, finite=not f.growth, is_set=is_set, nonnegative=f.known.nonnegative)


def _repeating_step(f: Series, matrix: Matrix, direction: Matrix) -> Vector | None:
    """Return the difference of two points of the set that have one image."""
    counts = Series(direction, f.terms.substitute(matrix), finite=f.known.finite)
    excess = Series(direction, minus(counts.square, counts.terms), finite=f.known.finite)
    if excess.is_zero():
        return None
    crowded = WeightedSet(excess.terms, direction, *excess.window()).some_point()
    assert crowded is not None
    level = tuple((-value, *row) for value, row in zip(crowded, matrix))
    fibre = f.terms.restricted(f.direction, as_inequalities(level))
    first, second = islice(WeightedSet(fibre, f.direction, *fibre.exponent_box()), 2)
    return plus(second, first, -1)


def _projected_by_terms(f: Series, matrix: Matrix, direction: Matrix) -> Series:
    if f.is_finite() and f.terms.value_at_one()[0] <= _FEW_POINTS:
        points = dict.fromkeys(image(matrix, point) for point in f.core)
        return Series.of_region(direction, Region(len(matrix), map(Piece.at, points)))
    if not all(any(image(matrix, ray)) for ray in f.growth):
        raise ValueError("cannot project along an infinite fibre of a set that is not known as a union of polyhedra")
    # The least point of a fibre has no predecessor, so S \ (S + step) has the same image as S.
    finite = f.is_finite()
    while (step := _repeating_step(f, matrix, direction)) is not None:
        f = difference(f, Series(f.direction, f.terms, finite=finite, is_set=True).translated(step))
    return Series(direction, f.terms.substitute(matrix), finite=finite, is_set=True)


def projected(f: Series, matrix: Matrix, wanted: Matrix | None) -> Series:
    require_set(f, "project")
    rays = tuple(ray for ray in (image(matrix, ray) for ray in f.growth) if any(ray))
    direction = direction_for(rays, wanted, "the image holds a line, so it has no generating function")
    region = f.described()
    if region is not None:
        try:
            return Series.of_region(direction, region.projected(matrix))
        except TooManyCuts:
            pass
    return _projected_by_terms(f, matrix, direction)
