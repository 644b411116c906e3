"""The Hadamard product, and from it the intersection, union and difference of sets."""

from __future__ import annotations

from ..kernel import TermSum
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..polyhedra.shadows import TooManyCuts
from ..vectors import Number, affine, identity
from .series import Series
from .terms import constant, minus, unpacked

_FEW_PIECES = 100


def _within(f: Series, region: Region) -> TermSum:
    """Pair each term, the image of an orthant, with each piece. The pieces are far fewer than their own terms."""
    pairs: dict[Number, list[Piece]] = {}
    for coefficient, exponent, rays in unpacked(f.terms, f.direction):
        orthant = Piece(len(rays), affine(identity(len(rays))), (), tuple(zip(exponent, *rays)))
        pairs.setdefault(coefficient, []).extend(map(orthant.paired_with, region.pieces))
    total = constant(f.variables, 0)
    for coefficient, pieces in pairs.items():
        terms = Series(f.direction, None, Region(f.variables, pieces)).terms
        total = total.plus(terms, (coefficient.numerator, coefficient.denominator))
    return total


def hadamard_product(f: Series, g: Series) -> Series:
    if f.region is not None and g.region is not None:
        return Series.of_region(f.direction, f.region.intersection(g.region))
    if f.region is not None:
        f, g = g, f
    if g.region is not None and len(g.region.pieces) <= _FEW_PIECES:
        terms = _within(f, g.region)
    else:
        terms = f.terms.hadamard_product(g.terms, f.direction)
    return Series(
        f.direction,
        terms,
        finite=f.known.finite or g.known.finite,
        is_set=f.known.is_set and g.known.is_set,
        nonnegative=f is g or (f.known.nonnegative and g.known.nonnegative),
    )


def require_set(f: Series, operation: str) -> None:
    if not f.is_set():
        raise ValueError(f"{operation} is for sets, but this series has a coefficient other than 0 and 1")


def intersection(f: Series, g: Series) -> Series:
    require_set(f, "intersection")
    require_set(g, "intersection")
    return hadamard_product(f, g)


def difference(f: Series, g: Series) -> Series:
    require_set(f, "difference")
    require_set(g, "difference")
    if f.region is not None and g.region is not None:
        try:
            return Series.of_region(f.direction, f.region.difference(g.region))
        except TooManyCuts:
            pass
    return Series(f.direction, minus(f.terms, hadamard_product(f, g).terms), finite=f.known.finite, is_set=True)


def union(f: Series, g: Series) -> Series:
    require_set(f, "union")
    require_set(g, "union")
    if f.region is not None and g.region is not None:
        try:
            return Series.of_region(f.direction, f.region.union(g.region))
        except TooManyCuts:
            pass
    terms = minus(f.terms.plus(g.terms, (1, 1)), hadamard_product(f, g).terms)
    return Series(f.direction, terms, finite=f.known.finite and g.known.finite, is_set=True)
