"""The lattice points of a pointed cone, by their degree. Ehrhart and Hilbert series are both this."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from math import lcm
from typing import Any

from sage.arith.misc import divisors, euler_phi, prime_divisors
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .. import kernel
from ..inputs import MOST_LISTED
from ..polyhedra.piece import Piece
from ..ring.identity import is_zero
from ..ring.series import Series
from ..ring.terms import minus, times_binomials
from ..vectors import Matrix, Vector, affine, dot, image, scaled, unit
from ..work.run import Run
from ..work.state import State

_BASES_PROBED, _ALL_BASES = 2000, 2**62
# A series is refused without a look for cancellation if that look needs more cones than this.
_MOST_CONES_FOR_COLLAPSE = 2000


class TooLong(ValueError):
    def __init__(self, most_degree: int) -> None:
        super().__init__(
            f"the series is too large to write out: the vertices' denominators allow a degree beyond {most_degree}"
        )


def series_field() -> Any:
    return PolynomialRing(QQ, "t").fraction_field()


class GradedCone:
    """
    The cone over the polytope ``rows``, which has full dimension; its ``n``-th dilation has degree ``n * step``.

    The rows are not rounded, since they serve every dilation.
    """

    def __init__(self, rows: Matrix, step: int) -> None:
        self.rows, self.step = rows, step
        self.dimension = len(rows[0]) - 1 if rows else 0

    @staticmethod
    def of(cone: Piece, grading: Vector) -> GradedCone:
        """The cone must be simplified, and the grading, a form in its variables, positive on it."""
        level, (upwards,) = kernel.split_lattice([grading], cone.dimension)
        upwards = upwards if dot(grading, upwards) > 0 else scaled(-1, upwards)
        rows = tuple(image((upwards, *level), row[1:]) for row in cone.inequalities)
        return GradedCone(rows, dot(grading, upwards))

    def dilation(self, n: int) -> Piece:
        return Piece(self.dimension, tuple((n * row[0], *row[1:]) for row in self.rows), (), ())

    def _degree(self, periods: Iterable[int]) -> int:
        """Return the degree of the least common multiple of the ``(1 - t^q)^(d + 1)``."""
        orders = {order for period in periods for order in divisors(period)}
        return (self.dimension + 1) * int(sum(map(euler_phi, orders)))

    def _start(self, periods: Iterable[int], most_degree: int) -> State:
        primes = self._primes(periods, most_degree)
        most = most_degree // (self.dimension + 1)
        return State.at_start(kernel.Job(self.rows, None, primes, kernel.generic_form(self.dimension, 0), most))

    def _primes(self, periods: Iterable[int], most_degree: int) -> list[int]:
        """Return primes that hold every count that the series needs, if these are its periods."""
        periods = list(periods)
        if sum(periods) * (self.dimension + 1) > most_degree:
            raise TooLong(most_degree)
        return kernel.primes_for(kernel.count_bits(self.dilation(self._degree(periods))))

    def _counts(self, run: Run, most_degree: int) -> tuple[list[int], tuple[int, ...]]:
        """Return the denominators of the vertices, and as many counts as then determine the series."""
        # The first vertices suggest the primes. All the vertices then prove them enough, or the work is done again.
        state = run.saved or self._start(self._probe.some_periods(_BASES_PROBED), most_degree)
        try:
            state = run.finish(state)
        except kernel.PeriodsTooLong:
            raise TooLong(most_degree) from None
        if len(self._primes(state.totals, most_degree)) > len(state.job.fields()[2]):
            state = run.finish(self._start(state.totals, most_degree))
        return list(state.totals), state.job.values(state.totals, self._degree(state.totals))

    @cached_property
    def _probe(self) -> kernel.Job:
        return kernel.Job(self.rows, None, kernel.primes_for(1), (1,) * self.dimension, 0)

    def fraction(self, periods: Iterable[int], counts: Iterable[int]) -> Any:
        """Return the series with these first coefficients, whose poles are roots of unity of these orders."""
        ring = PolynomialRing(ZZ, "t")
        denominator = ring.one()
        for period in periods:
            denominator *= (ring.gen() ** period - 1) // denominator.gcd(ring.gen() ** period - 1)
        denominator **= self.dimension + 1
        numerator = (ring(list(counts)) * denominator).truncate(denominator.degree())
        return series_field()(numerator) / series_field()(denominator)

    def series(self, run: Run, most_degree: int = MOST_LISTED) -> Any:
        """Return the series of the dilations, whose variable is the ``step``-th power of the graded one."""
        if not self.dimension:
            return self.fraction([1], [1])
        return self.fraction(*self._counts(run, most_degree))

    def graded_series(self, run: Run) -> Any:
        """Return the series by degree, or refuse it as too long."""
        try:
            series = self.series(run)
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

    def _short_series(self, most_cones: int | None) -> kernel.TermSum | None:
        size = self.dimension + 1
        cone = Piece(size, affine(self.rows), (), ((0, *unit(size, 0)),))
        return kernel.generating_function(1, [cone], 1, most_cones, None)

    def _is_period(self, terms: kernel.TermSum, period: int) -> bool:
        return Series((), times_binomials(terms, [(period,)] * (self.dimension + 1))).is_finite()

    def _collapsed_series(self) -> Any:
        """Return the series if the vertices' huge denominators cancel to a small period; else ``None``."""
        terms = self._short_series(_MOST_CONES_FOR_COLLAPSE)
        if terms is None:
            return None
        most = MOST_LISTED // (self.dimension + 1)
        period = self._least_period(terms, most)
        if period is None or period > most:
            return None
        counts = (kernel.count(self.dilation(n), 1) or 0 for n in range(period * (self.dimension + 1)))
        return self.fraction([period], counts)

    def _least_period(self, terms: kernel.TermSum, largest_prime: int | None) -> int | None:
        """Return the least period; ``None`` if it has a prime factor beyond the largest."""
        denominators = self._probe.some_periods(_ALL_BASES)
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

    def period_of(self, series: Any) -> int:
        """Return the least period of this cone's series: the least power that takes all its poles to 1."""
        poles = series.denominator() // series.denominator().gcd(series.denominator().derivative())
        if poles.degree() == 1:
            return 1
        orders = {int(order) for period in self._probe.some_periods(_ALL_BASES) for order in divisors(period)}
        return lcm(*(order for order in orders if not poles % poles.parent().cyclotomic_polynomial(order)))

    def has_the_counts_of(self, other: GradedCone) -> bool:
        ours, theirs = self._short_series(None), other._short_series(None)
        assert ours is not None and theirs is not None
        return is_zero(minus(ours, theirs))
