"""The engine behind an element: a sum of terms, a direction to expand it in, and what is known of its support."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any

from .. import kernel
from ..inputs import thread_count
from ..kernel import TermSum
from ..polyhedra.region import Region
from ..vectors import Matrix, Number, Vector, box, plus, primitive
from ..work.progress import Progress
from ..work.run import Options
from .directions import oriented
from .identity import is_zero
from .recognition import recognized
from .terms import Term, denominator_rays, minus, packed, unpacked
from .weighted_set import WeightedSet

# The terms of a region are found at once if they take no more cones than this, so that a short function can be
# printed. Others wait until they are needed: most questions to a set are answered without them.
_PROMPT_CONES = 500


def has_pole_along(terms: TermSum, line: Vector) -> bool:
    return not all(map(is_zero, terms.pole_obstructions(line)))


class Series:
    """Immutable, but for what it learns about itself. It has terms, or a region, or both."""

    def __init__(
        self,
        direction: Matrix,
        terms: TermSum | None,
        region: Region | None = None,
        *,
        finite: bool = False,
        is_set: bool = False,
    ) -> None:
        """The flags say what the caller knows to be true; ``False`` means that it does not know."""
        source = terms if terms is not None else region
        assert source is not None
        self.variables = source.variables
        self.direction = direction
        self.ready_terms = terms
        self.region = region
        self._finite = finite
        self.known_set = is_set or region is not None

    @staticmethod
    def of_region(direction: Matrix, region: Region) -> Series:
        return Series(
            direction, kernel.generating_function(region.variables, region.pieces, 1, _PROMPT_CONES, None), region
        )

    def to_data(self) -> tuple[Any, ...]:
        """Return the stored form: the terms, the region, and whether it is known to be finite, and to be a set."""
        ready = self.ready_terms
        terms = None if ready is None else tuple(ready.term(position, ()) for position in range(len(ready)))
        return terms, None if self.region is None else self.region.to_data(), self._finite, self.known_set

    @staticmethod
    def from_data(variables: int, direction: Matrix, terms: Any, region: Any, finite: bool, is_set: bool) -> Series:
        return Series(
            direction,
            None if terms is None else TermSum(variables, terms),
            None if region is None else Region.from_data(region),
            finite=finite,
            is_set=is_set,
        )

    def redirected(self, direction: Matrix) -> Series:
        """Return the same function in another direction, which must give the same series."""
        return Series(direction, self.ready_terms, self.region, finite=self._finite, is_set=self.known_set)

    def written_exponent(self) -> Vector | None:
        """Return ``a`` if the series is written as the one term ``x^a``."""
        if self.ready_terms is None or len(self.ready_terms) != 1:
            return None
        coefficient, exponent, rays = next(unpacked(self.ready_terms))
        return exponent if coefficient == 1 and not rays else None

    def translated(self, step: Vector) -> Series:
        terms = self.ready_terms and self.ready_terms.times(packed(self.variables, [Term(1, step)]))
        region = self.region and self.region.translated(step)
        return Series(self.direction, terms, region, finite=self._finite, is_set=self.known_set)

    def computed_terms(self, options: Options) -> TermSum:
        if self.ready_terms is None and self.region is not None:
            with Progress("Generating function", options.progress) as progress:
                self.ready_terms = kernel.generating_function(
                    self.variables, self.region.pieces, options.threads, None, progress.tick
                )
        assert self.ready_terms is not None
        return self.ready_terms

    @property
    def terms(self) -> TermSum:
        return self.ready_terms or self.computed_terms(Options(thread_count(None)))

    @property
    def known_finite(self) -> bool:
        """Whether it is finite, as far as that takes no work on the terms."""
        return not self.region.growth if self.region is not None else self._finite

    def has_pole_along(self, line: Vector) -> bool:
        if self.variables == 1 and self.known_set:
            # Such a set is periodic in the end, and its density is its residue: no other root of unity need be tried.
            return bool(self.terms.residue_at_one())
        return has_pole_along(self.terms, line)

    def _poles(self) -> Iterator[Vector]:
        lines = sorted({primitive(ray) for ray, _ in self.terms.common_denominator()})
        return (oriented(self.direction, line) for line in lines if self.has_pole_along(line))

    @cached_property
    def growth(self) -> Matrix:
        """Generators of the recession cone of the support's hull: the directions of the true poles."""
        if self.region is not None:
            return self.region.growth
        return () if self._finite else tuple(self._poles())

    def is_finite(self) -> bool:
        if self.region is not None or "growth" in vars(self):
            return not self.growth
        self._finite = self._finite or next(self._poles(), None) is None
        return self._finite

    def is_zero(self) -> bool:
        return self.region.some_point() is None if self.region is not None else is_zero(self.terms)

    def coefficient(self, exponent: Vector) -> Number:
        if self.region is not None:
            return int(exponent in self.region)
        return Fraction(*self.terms.total_within(self.direction, box(exponent, exponent)))

    def described(self) -> Region | None:
        """Return the region that the series is the indicator of, if it is remembered or can be recognised."""
        if self.region is None and self._recognized is not None:
            self.region, self.known_set = self._recognized, True
        return self.region

    @cached_property
    def _recognized(self) -> Region | None:
        return recognized(self.terms, self.direction)

    @cached_property
    def square(self) -> TermSum:
        """The Hadamard square: the same support, with positive coefficients."""
        return self.terms if self.known_set else self.terms.hadamard_product(self.terms, self.direction)

    def is_set(self) -> bool:
        self.known_set = self.known_set or self.described() is not None or is_zero(minus(self.square, self.terms))
        return self.known_set

    def window(self, margins: int = 1) -> tuple[Vector, Vector]:
        """Return the corners of a box that holds every vertex of the support's hull."""
        low, high = self.terms.exponent_box()
        if not self.is_finite():
            # These vertices are among those of the numerator over a common denominator.
            for ray in denominator_rays(self.terms):
                reach = tuple(map(abs, ray))
                low, high = plus(low, reach, -margins), plus(high, reach, margins)
        return low, high

    @cached_property
    def core(self) -> Region | WeightedSet:
        """The support if that is finite; else a finite part whose hull has the same vertices."""
        region = self.described()
        if region is not None:
            return region.restricted(box(*self.window())) if region.growth else region
        return WeightedSet(self.terms if self.is_set() else self.square, self.direction, *self.window())
