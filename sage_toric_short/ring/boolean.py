"""The Hadamard product, and from it the intersection, union and difference of sets."""

from __future__ import annotations

from ..polyhedra.shadows import TooManyCuts
from .series import Series
from .terms import minus


def hadamard_product(f: Series, g: Series) -> Series:
    if f.region is not None and g.region is not None:
        return Series.of_region(f.direction, f.region.intersection(g.region))
    terms = f.terms.hadamard_product(g.terms, f.direction)
    return Series(f.direction, terms, finite=f.known_finite or g.known_finite, is_set=f.known_set and g.known_set)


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
    return Series(f.direction, minus(f.terms, hadamard_product(f, g).terms), finite=f.known_finite, is_set=True)


def union(f: Series, g: Series) -> Series:
    require_set(f, "union")
    require_set(g, "union")
    if f.region is not None and g.region is not None:
        try:
            return Series.of_region(f.direction, f.region.union(g.region))
        except TooManyCuts:
            pass
    terms = minus(f.terms.plus(g.terms, (1, 1)), hadamard_product(f, g).terms)
    return Series(f.direction, terms, finite=f.known_finite and g.known_finite, is_set=True)
