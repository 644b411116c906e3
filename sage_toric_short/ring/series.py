"""The value behind an element: a sum of terms or a set, and a direction to expand it in."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, Final

from ..kernel import TermSum
from ..polyhedra.region import Region
from ..vectors import Matrix, Number, Vector, box
from .identity import is_zero
from .knowledge import Knowledge
from .quick_terms import quick_terms
from .terms import Term, packed, unpacked
from .weighted_set import WeightedSet

_MOST_PRODUCT_TERMS = 10**8


class Series:
    """Immutable. What is learned about it is kept in ``known``, which its questions consult."""

    __slots__ = ("direction", "known", "variables")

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
        self.variables: Final = source.variables
        self.direction: Final = direction
        self.known: Final = Knowledge(direction, terms, region, finite, is_set, nonnegative)

    @staticmethod
    def of_region(direction: Matrix, region: Region) -> Series:
        """Its terms wait until they are needed: most questions to a set are answered without them."""
        return Series(direction, None if region.solids else quick_terms(region), region)

    def to_data(self) -> tuple[Any, ...]:
        """Return the stored form: the terms, the region, whether it is known to be finite, and to be a set."""
        ready = self.known.terms
        terms = None if ready is None else tuple(ready.term(position, ()) for position in range(len(ready)))
        return (
            terms,
            None if self.region is None else self.region.to_data(),
            self.known.finite_by_terms,
            self.known.is_set,
        )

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
        return self._with(direction, self.known.terms, self.region)

    def _with(self, direction: Matrix, terms: TermSum | None, region: Region | None) -> Series:
        """Return a series that has the same coefficients, at other exponents."""
        return Series(
            direction,
            terms,
            region,
            finite=self.known.finite_by_terms,
            is_set=self.known.is_set,
            nonnegative=self.known.nonnegative,
        )

    def embedded(self, direction: Matrix, matrix: Matrix) -> Series:
        """Return the image under a map that is injective on the support, and under which it fits the direction."""
        terms = None if self.known.terms is None else self.known.terms.substitute(matrix)
        return self._with(direction, terms, self.region and self.region.mapped(matrix))

    def plus(self, other: Series, factor: Number = 1) -> Series:
        """Return this series plus a multiple of another."""
        return Series(
            self.direction,
            self.terms.plus(other.terms, (factor.numerator, factor.denominator)),
            finite=self.known.finite and other.known.finite,
            nonnegative=factor >= 0 and self.known.nonnegative and other.known.nonnegative,
        )

    def scaled(self, factor: Number) -> Series:
        if factor == 1:
            return self
        terms = TermSum(self.variables, ()).plus(self.terms, (factor.numerator, factor.denominator))
        nonnegative = factor >= 0 and self.known.nonnegative
        return Series(self.direction, terms, finite=self.known.finite, nonnegative=nonnegative)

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
            finite=self.known.finite and other.known.finite,
            nonnegative=self.known.nonnegative and other.known.nonnegative,
        )

    def derivative(self, variable: int) -> Series:
        terms = self.terms.derivative(variable)
        # Each coefficient is multiplied by an exponent.
        keeps_signs = self.region is not None and bool(self.region.growth) and not self.region.goes_below_zero(variable)
        return Series(self.direction, terms, finite=self.known.finite, nonnegative=keeps_signs)

    def written_exponent(self) -> Vector | None:
        """Return ``a`` if the series is written as the one term ``x^a``."""
        if self.known.terms is None or len(self.known.terms) != 1:
            return None
        coefficient, exponent, rays = next(unpacked(self.known.terms))
        return exponent if coefficient == 1 and not rays else None

    def translated(self, step: Vector) -> Series:
        terms = self.known.terms and self.known.terms.times(packed(self.variables, [Term(1, step)]))
        region = self.region and self.region.translated(step)
        return self._with(self.direction, terms, region)

    @property
    def terms(self) -> TermSum:
        return self.known.find_terms()

    @property
    def region(self) -> Region | None:
        """The region that the series is the indicator of, if that is known."""
        return self.known.region

    def described(self) -> Region | None:
        """Return that region if it is known or can be recognised."""
        return self.known.find_region()

    @property
    def growth(self) -> Matrix:
        """Generators of the recession cone of the support's hull: the directions of the true poles."""
        return self.known.growth

    def is_finite(self) -> bool:
        return self.known.decide_finite()

    def has_pole_along(self, line: Vector) -> bool:
        return self.known.has_pole_along(line)

    def is_set(self) -> bool:
        return self.known.decide_set()

    def is_zero(self) -> bool:
        return self.region.some_point() is None if self.region is not None else is_zero(self.terms)

    def coefficient(self, exponent: Vector) -> Number:
        if self.region is not None:
            return int(exponent in self.region)
        return Fraction(*self.terms.total_within(self.direction, box(exponent, exponent)))

    @property
    def square(self) -> TermSum:
        """The Hadamard square: the same support, with positive coefficients."""
        return self.known.square

    @property
    def unsigned(self) -> TermSum:
        """The terms of a series with the same support and no negative coefficient."""
        return self.known.unsigned()

    def window(self, margins: int = 1) -> tuple[Vector, Vector]:
        """Return the corners of a box that holds every vertex of the support's hull."""
        return self.known.window(margins)

    @property
    def core(self) -> Region | WeightedSet:
        """The support if that is finite; else a finite part whose hull has the same vertices."""
        return self.known.core
