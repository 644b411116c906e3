"""The engine behind an element: a sum of terms, a direction to expand it in, and what is known of its support."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any

from .. import kernel
from ..kernel import TermSum
from ..polyhedra.region import Region
from ..vectors import Matrix, Number, Vector, box, plus, primitive
from ..work.progress import Progress
from ..work.run import Options
from .directions import oriented
from .identity import is_zero
from .quick_terms import quick_terms
from .recognition import recognized
from .terms import Term, denominator_rays, minus, packed, unpacked
from .weighted_set import WeightedSet

_MOST_PRODUCT_TERMS = 10**8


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
        nonnegative: bool = False,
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
        self._nonnegative = nonnegative

    @staticmethod
    def of_region(direction: Matrix, region: Region) -> Series:
        """Its terms wait until they are needed: most questions to a set are answered without them."""
        return Series(direction, None if region.solids else quick_terms(region), region)

    def to_data(self) -> tuple[Any, ...]:
        """Return the stored form: the terms, the region, whether it is known to be finite, and to be a set."""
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
        return self._with(direction, self.ready_terms, self.region)

    def _with(self, direction: Matrix, terms: TermSum | None, region: Region | None) -> Series:
        """Return a series that has the same coefficients, at other exponents."""
        return Series(
            direction, terms, region, finite=self._finite, is_set=self.known_set, nonnegative=self._nonnegative
        )

    def embedded(self, direction: Matrix, matrix: Matrix) -> Series:
        """Return the image under a map that is injective on the support, and under which it fits the direction."""
        terms = None if self.ready_terms is None else self.ready_terms.substitute(matrix)
        return self._with(direction, terms, self.region and self.region.mapped(matrix))

    def plus(self, other: Series, factor: Number = 1) -> Series:
        """Return this series plus a multiple of another."""
        return Series(
            self.direction,
            self.terms.plus(other.terms, (factor.numerator, factor.denominator)),
            finite=self.known_finite and other.known_finite,
            nonnegative=factor >= 0 and self.known_nonnegative and other.known_nonnegative,
        )

    def scaled(self, factor: Number) -> Series:
        if factor == 1:
            return self
        terms = TermSum(self.variables, ()).plus(self.terms, (factor.numerator, factor.denominator))
        nonnegative = factor >= 0 and self.known_nonnegative
        return Series(self.direction, terms, finite=self.known_finite, nonnegative=nonnegative)

    def times(self, other: Series) -> Series:
        if other.region is not None and (step := self.written_exponent()) is not None:
            return other.translated(step)
        if self.region is not None and (step := other.written_exponent()) is not None:
            return self.translated(step)
        ours, theirs = self.terms, other.terms
        if (size := len(ours) * len(theirs)) > _MOST_PRODUCT_TERMS:
            raise ValueError(f"the product is too long: it has {size} terms, and the limit is {_MOST_PRODUCT_TERMS}")
        return Series(
            self.direction,
            ours.times(theirs),
            finite=self.known_finite and other.known_finite,
            nonnegative=self.known_nonnegative and other.known_nonnegative,
        )

    def derivative(self, variable: int) -> Series:
        terms = self.terms.derivative(variable)
        # Each coefficient is multiplied by an exponent.
        keeps_signs = self.region is not None and bool(self.region.growth) and not self.region.goes_below_zero(variable)
        return Series(self.direction, terms, finite=self.known_finite, nonnegative=keeps_signs)

    def written_exponent(self) -> Vector | None:
        """Return ``a`` if the series is written as the one term ``x^a``."""
        if self.ready_terms is None or len(self.ready_terms) != 1:
            return None
        coefficient, exponent, rays = next(unpacked(self.ready_terms))
        return exponent if coefficient == 1 and not rays else None

    def translated(self, step: Vector) -> Series:
        terms = self.ready_terms and self.ready_terms.times(packed(self.variables, [Term(1, step)]))
        region = self.region and self.region.translated(step)
        return self._with(self.direction, terms, region)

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
        if self.ready_terms is not None:
            return self.ready_terms
        assert self.region is not None
        return self.computed_terms(self.region.options)

    @cached_property
    def _quick_terms(self) -> TermSum | None:
        return None if self.region is None else quick_terms(self.region)

    def terms_to_show(self) -> TermSum | None:
        """Return the terms if they are known, or so few that they take no time to find."""
        if self.ready_terms is None:
            self.ready_terms = self._quick_terms
        return self.ready_terms

    @property
    def known_finite(self) -> bool:
        """Whether it is finite, as far as that takes no work on the terms."""
        return not self.region.growth if self.region is not None else self._finite

    @property
    def known_nonnegative(self) -> bool:
        """Whether the way in which it was made shows that no coefficient is negative."""
        return self._nonnegative or self.known_set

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
        return WeightedSet(self.unsigned, self.direction, *self.window())

    @property
    def unsigned(self) -> TermSum:
        """The terms of a series with the same support and no negative coefficient."""
        if not self.terms.common_denominator():
            return packed(self.variables, (Term(1, term.exponent) for term in unpacked(self.terms)))
        return self.terms if self.known_nonnegative or self.is_set() else self.square
