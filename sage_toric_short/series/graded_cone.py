"""The lattice points of the cone over a polytope, by their degree. Ehrhart and Hilbert series are both this."""

from __future__ import annotations

from functools import cached_property
from math import lcm
from typing import Any

from sage.arith.misc import prime_divisors
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .. import kernel
from ..inputs import MOST_LISTED
from ..polyhedra.description import Description
from ..polyhedra.piece import Piece
from ..ring.identity import is_zero
from ..ring.series import Series
from ..ring.terms import minus, times_binomials
from ..vectors import affine, unit
from ..work.run import Run
from .product import KernelSeries, termwise_product

_BASES_PROBED = 200
# A series is refused without a look for cancellation if that look needs more cones than this.
_MOST_CONES_FOR_COLLAPSE = 2000


class TooLong(ValueError):
    def __init__(self, most_degree: int) -> None:
        super().__init__(
            f"the series is too large to write out: the vertices' denominators allow a degree beyond {most_degree}"
        )


class Unbounded(ValueError):
    def __init__(self) -> None:
        super().__init__("the polyhedron is unbounded, so its dilations have no Ehrhart series")


def series_field() -> Any:
    return PolynomialRing(QQ, "t").fraction_field()


class GradedCone:
    """The cone over a polytope that has a lattice point in its affine hull. Its dilation by n has degree n * step."""

    def __init__(self, polytope: Description, step: int, blocks: list[kernel.Block] | None = None) -> None:
        self.polytope, self.step = polytope, step
        self.blocks = blocks or kernel.blocks(polytope, "series", False)
        self.dimension = sum(block.dimension() for block in self.blocks)
        self.degree = self.dimension  # that of the quasi-polynomial is no higher

    @staticmethod
    def over(polytope: Description, run: Run) -> GradedCone | None:
        """Return ``None`` if the polytope is empty."""
        blocks = run.blocks(polytope, "series")
        kinds = {block.kind() for block in blocks}
        if "empty" in kinds:
            return None
        if "unbounded" in kinds:
            raise Unbounded
        step = lcm(*(block.step() for block in blocks))
        if step == 1:
            return GradedCone(polytope, 1, blocks)
        polytope = polytope.dilated(step)
        return GradedCone(polytope, step, blocks if len(blocks) == 1 else run.blocks(polytope, "series"))

    def count(self, n: int, threads: int = 1) -> Any:
        return kernel.count(self.polytope.dilated(n), threads) or 0 if n else int(not self.polytope.strict)

    def _factors(self, run: Run, most_degree: int, thorough: bool) -> list[KernelSeries]:
        solid = [block for block in self.blocks if block.dimension()] or self.blocks[:1]
        return [run.answer(block, "series", (most_degree, thorough)) for block in solid]

    def _fraction(self, factors: list[KernelSeries], most_degree: int) -> Any:
        numerator, denominator = termwise_product(factors, most_degree)
        if self.polytope.strict:
            numerator -= numerator[0] * denominator[0] * denominator  # the quasi-polynomial is not the count at 0
        return series_field()(numerator) / series_field()(denominator)

    def series(self, run: Run, most_degree: int, *, thorough: bool = True) -> Any:
        """
        Return the series of the dilations, whose variable is the ``step``-th power of the graded one.

        Unless ``thorough``, it is refused as soon as one engine's bound on the degree is too high.
        """
        try:
            return self._fraction(self._factors(run, most_degree, thorough), most_degree)
        except kernel.TooLong:
            raise TooLong(most_degree) from None

    def integral_series(self, run: Run) -> Any:
        """Return the series if the vertices are integral; else ``None``, and mostly before any work."""
        if self.step > 1 or self._denominators(_BASES_PROBED) - {1}:
            return None
        try:
            factors = self._factors(run, MOST_LISTED, True)
        except kernel.TooLong:
            return None
        # An engine allows for every vertex's denominator, whether or not it cancels.
        is_proved = all(k == 1 for _, binomials in factors for k, _ in binomials)
        return self._fraction(factors, MOST_LISTED) if is_proved or self._denominators(None) == {1} else None

    def graded_series(self, run: Run) -> Any:
        """Return the series by degree, or refuse it as too long."""
        try:
            series = self.series(run, MOST_LISTED)
        except TooLong:
            series = self._collapsed_series()
            if series is None:
                raise
        if self.step == 1:
            return series
        if series.denominator().degree() * self.step > MOST_LISTED:
            raise TooLong(MOST_LISTED)
        power = series_field().ring().gen() ** self.step
        return series.numerator()(power) / series.denominator()(power)

    def _denominators(self, most_bases: int | None) -> set[int]:
        return set().union(*(block.vertex_denominators(most_bases) for block in self.blocks))

    @cached_property
    def _cone(self) -> Piece:
        polytope = self.polytope.with_rows()
        size = polytope.dimension + 1
        degree = (0, *unit(size, 0))
        rows = (degree, *affine(polytope.inequalities or ()), *((-1, *row) for row in polytope.strict))
        return Piece(size, rows, affine(polytope.equations), (degree,))

    def _short_series(self, most_cones: int | None) -> kernel.TermSum | None:
        return kernel.generating_function(1, [self._cone], 1, most_cones, None)

    def _is_period(self, terms: kernel.TermSum, period: int) -> bool:
        return Series((), times_binomials(terms, [(period,)] * (self.degree + 1))).is_finite()

    def _collapsed_series(self) -> Any:
        """Return the series if the vertices' huge denominators cancel to a small period; else ``None``."""
        terms = self._short_series(_MOST_CONES_FOR_COLLAPSE)
        if terms is None:
            return None
        most = MOST_LISTED // (self.degree + 1)
        period = self._least_period(terms, most)
        if period is None or period > most:
            return None
        ring = series_field().ring()
        denominator = (1 - ring.gen() ** period) ** (self.degree + 1)
        length = denominator.degree() + 1
        return (ring(list(map(self.count, range(length)))) * denominator).truncate(length) / denominator

    def _least_period(self, terms: kernel.TermSum, largest_prime: int | None) -> int | None:
        """Return the least period; ``None`` if it has a prime factor beyond the largest."""
        denominators = self._denominators(None)
        period = lcm(*denominators)
        if largest_prime is None:
            primes = {int(prime) for denominator in denominators for prime in prime_divisors(denominator)}
        else:
            factors = [pair for pair in Integer(period).factor(limit=largest_prime + 1) if pair[0] <= largest_prime]
            primes, period = {int(prime) for prime, _ in factors}, lcm(*(int(prime**k) for prime, k in factors))
            if not self._is_period(terms, period):
                return None
        for prime in primes:
            while period % prime == 0 and self._is_period(terms, period // prime):
                period //= prime
        return period

    def least_period(self) -> int:
        """Return the least period of the dilations' counts, however large, from their series as a short function."""
        terms = self._short_series(None)
        assert terms is not None
        return self._least_period(terms, None) or 1

    def vanishes(self) -> bool:
        """Return whether every count is 0."""
        return False

    def has_the_counts_of(self, other: GradedCone) -> bool:
        ours, theirs = self._short_series(None), other._short_series(None)
        assert ours is not None and theirs is not None
        return is_zero(minus(ours.substitute([(self.step,)]), theirs.substitute([(other.step,)])))
