"""What is known of a series, and how more is found out. It only grows, and never changes which series is meant."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from .. import kernel
from ..kernel import TermSum
from ..polyhedra.region import Region
from ..vectors import Matrix, Vector, box, plus, primitive
from ..work.progress import Progress
from ..work.run import Options
from .directions import oriented
from .identity import is_zero
from .quick_terms import quick_terms
from .recognition import recognized
from .terms import Term, denominator_rays, minus, packed, unpacked
from .weighted_set import WeightedSet


def has_pole_along(terms: TermSum, line: Vector) -> bool:
    return not all(map(is_zero, terms.pole_obstructions(line)))


class Knowledge:
    """
    It starts with the terms, or the region, or both.

    ``terms``, ``region``, ``finite``, ``is_set`` and ``nonnegative`` take no work on the terms; ``None`` and ``False``
    there mean "not known". All else may take long, and its answer is kept.
    """

    def __init__(
        self,
        direction: Matrix,
        terms: TermSum | None,
        region: Region | None,
        finite: bool,
        is_set: bool,
        nonnegative: bool,
    ) -> None:
        self._direction = direction
        self.terms = terms
        self.region = region
        self.finite_by_terms = finite
        self.is_set = is_set or region is not None
        self._nonnegative = nonnegative

    @property
    def finite(self) -> bool:
        return not self.region.growth if self.region is not None else self.finite_by_terms

    @property
    def nonnegative(self) -> bool:
        return self._nonnegative or self.is_set

    def find_terms(self, options: Options | None = None) -> TermSum:
        """The options default to those with which the region was made."""
        if self.terms is None:
            region = self.region
            assert region is not None
            options = options or region.options
            with Progress("Generating function", options.progress) as progress:
                self.terms = kernel.generating_function(
                    region.variables, region.pieces, options.threads, None, progress.tick
                )
        assert self.terms is not None
        return self.terms

    def find_terms_if_few(self) -> TermSum | None:
        """Return the terms if they are known, or so few that they take no time to find."""
        if self.terms is None:
            self.terms = self._quick_terms
        return self.terms

    @cached_property
    def _quick_terms(self) -> TermSum | None:
        return None if self.region is None else quick_terms(self.region)

    def find_region(self) -> Region | None:
        if self.region is None and self._recognized is not None:
            self.region, self.is_set = self._recognized, True
        return self.region

    @cached_property
    def _recognized(self) -> Region | None:
        return recognized(self.find_terms(), self._direction)

    def has_pole_along(self, line: Vector) -> bool:
        terms = self.find_terms()
        if terms.variables == 1 and self.is_set:
            # Such a set is periodic in the end, and its density is its residue: no other root of unity need be tried.
            return bool(terms.residue_at_one())
        return has_pole_along(terms, line)

    def _poles(self) -> Iterator[Vector]:
        lines = sorted({primitive(ray) for ray, _ in self.find_terms().common_denominator()})
        return (oriented(self._direction, line) for line in lines if self.has_pole_along(line))

    @cached_property
    def growth(self) -> Matrix:
        if self.region is not None:
            return self.region.growth
        return () if self.finite_by_terms else tuple(self._poles())

    def decide_finite(self) -> bool:
        if self.region is not None or "growth" in vars(self):
            return not self.growth
        self.finite_by_terms = self.finite_by_terms or next(self._poles(), None) is None
        return self.finite_by_terms

    @cached_property
    def square(self) -> TermSum:
        terms = self.find_terms()
        return terms if self.is_set else terms.hadamard_product(terms, self._direction)

    def decide_set(self) -> bool:
        self.is_set = self.is_set or self.find_region() is not None or is_zero(minus(self.square, self.find_terms()))
        return self.is_set

    def unsigned(self) -> TermSum:
        terms = self.find_terms()
        if not terms.common_denominator():
            return packed(terms.variables, (Term(1, term.exponent) for term in unpacked(terms)))
        return terms if self.nonnegative or self.decide_set() else self.square

    def window(self, margins: int = 1) -> tuple[Vector, Vector]:
        terms = self.find_terms()
        low, high = terms.exponent_box()
        if not self.decide_finite():
            # These vertices are among those of the numerator over a common denominator.
            for ray in denominator_rays(terms):
                reach = tuple(map(abs, ray))
                low, high = plus(low, reach, -margins), plus(high, reach, margins)
        return low, high

    @cached_property
    def core(self) -> Region | WeightedSet:
        region = self.find_region()
        if region is not None:
            return region.restricted(box(*self.window())) if region.growth else region
        return WeightedSet(self.unsigned(), self._direction, *self.window())
