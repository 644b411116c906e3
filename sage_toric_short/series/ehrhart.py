"""The numbers of lattice points in the dilations of a rational polytope."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..inputs import MOST_LISTED, natural_number, require_listable, thread_count, work_options
from ..polyhedra.description import Description, described, identity_of
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix
from ..weights.sums import sage_number
from ..weights.weight import Lettered, Weight
from ..work.run import Options, Run
from .graded_cone import GradedCone, TooLong, series_field
from .product import period_of
from .weighted_cone import WeightedCone

# A quasi-polynomial finds its series at once if the degree is at most this; else it counts each value afresh.
_PROMPT_DEGREE = 20_000
_MOST_CONSTITUENTS_SHOWN = 6


def _homogenized(P: Any, options: Options, algorithm: Any, f: Any = None) -> tuple[GradedCone | None, Run]:
    """Return the cone over the polytope, or ``None`` if it is empty or the weight is zero."""
    polytope = described(P, need_rows=algorithm in ("recursion", "merged"))
    weight = None if f is None else Weight(f, polytope.dimension - polytope.hidden)

    def problem(_: int) -> Any:
        dimension, *rest = identity_of(P)
        return "ehrhart", dimension + 1, *rest, *(() if weight is None else ("weight", weight.identity()))

    run = Run("Ehrhart series", options, problem, algorithm)
    cone = GradedCone.over(polytope, run)
    if cone is None or weight is None:
        return cone, run
    lettered = weight.lettered(apart=len(cone.blocks) > 1)
    return WeightedCone(cone.polytope, cone.step, lettered, cone.blocks) if lettered.terms else None, run


def ehrhart_series(
    P: Any,
    *,
    weight: Any = None,
    algorithm: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Any = None,
    checkpoint: Any = None,
) -> Any:
    r"""
    Return `\sum_n \#(nP \cap \ZZ^d)\, t^n` as a fraction in lowest terms.

    ``P`` must be bounded. With a ``weight``, as for :func:`integral_points_sum`, its sums take the place of the counts.
    The other arguments are those of :func:`integral_points_count`.

    EXAMPLES::

        sage: ehrhart_series(Polyhedron([(0, 0), (1, 0), (0, 1), (1, 1)]))
        (-t - 1)/(t^3 - 3*t^2 + 3*t - 1)
        sage: ehrhart_series(LinearSystem([[0, 1], [1, -3]])).denominator().factor()
        (t - 1)^2 * (t^2 + t + 1)
        sage: ehrhart_series(Polyhedron([[0], [1]]), weight=polygen(QQ)^2)
        (t^2 + t)/(t^4 - 4*t^3 + 6*t^2 - 4*t + 1)
    """
    cone, run = _homogenized(P, work_options(threads, progress, executor, checkpoint), algorithm, weight)
    return series_field().zero() if cone is None else cone.graded_series(run)


def _h_star(P: Any, options: Options, algorithm: Any) -> tuple[Any, int]:
    """Return the numerator of the series over ``(1 - t)^(d + 1)``, and the dimension ``d``."""
    cone, run = _homogenized(P, options, algorithm)
    ring = series_field().ring()
    if cone is None:
        return ring.zero(), 0
    series = cone.integral_series(run)
    if series is None:
        raise ValueError(
            "a vertex is not a lattice point; ehrhart_series and ehrhart_quasipolynomial take any polytope"
        )
    return ring(series * (1 - ring.gen()) ** (cone.dimension + 1)), cone.dimension


def h_star_vector(
    P: Any,
    *,
    algorithm: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Any = None,
    checkpoint: Any = None,
) -> list[Integer]:
    r"""
    Return the coefficients of the numerator of the Ehrhart series over `(1 - t)^{d + 1}`, with no trailing zeros.

    The vertices of ``P`` must be lattice points. The arguments are those of :func:`integral_points_count`.

    EXAMPLES::

        sage: h_star_vector(ConvexHull([(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 10^20)]))
        [1, 0, 99999999999999999999]
    """
    return list(map(Integer, _h_star(P, work_options(threads, progress, executor, checkpoint), algorithm)[0]))


def ehrhart_polynomial(
    P: Any,
    *,
    algorithm: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Any = None,
    checkpoint: Any = None,
) -> Any:
    r"""
    Return the polynomial in `t` that counts the lattice points of `tP` for `t \geq 1`.

    The vertices of ``P`` must be lattice points. The arguments are those of :func:`integral_points_count`.

    EXAMPLES::

        sage: ehrhart_polynomial(ConvexHull([(0, 0), (1, 0), (0, 1)]))
        1/2*t^2 + 3/2*t + 1
    """
    numerator, dimension = _h_star(P, work_options(threads, progress, executor, checkpoint), algorithm)
    ring = numerator.parent()
    binomial = ring.prod((ring.gen() + k) / k for k in range(1, dimension + 1))
    return sum((h * binomial(ring.gen() - k) for k, h in enumerate(numerator) if h), ring.zero())


def ehrhart_quasipolynomial(
    P: Any,
    *,
    weight: Any = None,
    algorithm: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Any = None,
    checkpoint: Any = None,
) -> EhrhartQuasipolynomial:
    r"""
    Return the function `n \mapsto \#(nP \cap \ZZ^d)`, whatever the size of its period.

    ``P`` must be bounded. With a ``weight``, as for :func:`integral_points_sum`, its sums take the place of the counts.
    The other arguments are those of :func:`integral_points_count`.

    EXAMPLES::

        sage: ehrhart_quasipolynomial(LinearSystem([[0, 1], [1, -2]]))
        Ehrhart quasi-polynomial of period 2:
          n = 0 mod 2: 1/2*n + 1
          n = 1 mod 2: 1/2*n + 1/2
        sage: q = ehrhart_quasipolynomial(LinearSystem([[0, 1], [1, -10^18]]))
        sage: q(10^20), q.period()
        (101, 1000000000000000000)
        sage: ehrhart_quasipolynomial(Polyhedron([[0], [1]]), weight=polygen(QQ)^2)
        Ehrhart polynomial 1/3*n^3 + 1/2*n^2 + 1/6*n
    """
    cone, run = _homogenized(P, work_options(threads, progress, executor, checkpoint), algorithm, weight)
    series = None
    if cone is not None:
        with suppress(TooLong):
            series = cone.series(run, _PROMPT_DEGREE, thorough=False)
    return EhrhartQuasipolynomial(cone, series)


class EhrhartQuasipolynomial(SageObject):
    r"""
    What :func:`ehrhart_quasipolynomial` returns. Call it at any `n \geq 0`.

    EXAMPLES::

        sage: q = ehrhart_quasipolynomial(Polyhedron([(0, 0), (1, 0), (0, 1)])); q
        Ehrhart polynomial 1/2*n^2 + 3/2*n + 1
        sage: q(10^10)
        50000000015000000001
    """

    def __init__(self, cone: GradedCone | None, series: Any) -> None:
        if series is not None and not series:
            cone = series = None
        self._cone, self._series = cone, series
        self._step = 1 if cone is None else cone.step
        # These two are of the dilations that have a lattice point in their affine hull.
        self._period: int | None = 1 if cone is None else None
        self._constituents: list[Any] | None = [PolynomialRing(QQ, "n").zero()] if cone is None else None
        if series is not None and self.period() <= _PROMPT_DEGREE // 100:
            self.constituents()

    def __call__(self, n: Any) -> Any:
        n = natural_number(n, "the dilation")
        if self._cone is None or n % self._step:
            return Integer(0)
        if self._constituents is not None and n:
            return sage_number(self._constituents[n // self._step % len(self._constituents)](Integer(n)))
        return sage_number(self._cone.count(n // self._step, thread_count(None)))

    def degree(self) -> Integer:
        """
        Return the dimension of the polytope, plus the degree of the weight. No constituent has a higher degree.

        EXAMPLES::

            sage: ehrhart_quasipolynomial(Polyhedron([(0, 0), (1, 1)])).degree()
            1
        """
        return Integer(-1 if self._cone is None else self._cone.degree)

    def _found_series(self, cone: GradedCone) -> Any:
        if self._series is None:
            with suppress(TooLong):
                self._series = cone.series(Run("Ehrhart series", work_options(None, None)), MOST_LISTED)
        return self._series

    def period(self) -> Integer:
        """
        Return the least period. It can be less than the denominators of the vertices suggest.

        EXAMPLES::

            sage: ehrhart_quasipolynomial(Polyhedron([(0, 0), (1, 2/3), (3, 0)])).period()
            1
        """
        if self._period is None and self._cone is not None:
            series = self._found_series(self._cone)
            self._period = self._cone.least_period() if series is None else period_of(series.denominator())
            if self._period == 1 < self._step and not series and self._cone.vanishes():
                self._cone, self._step, self._constituents = None, 1, [PolynomialRing(QQ, "n").zero()]
        return Integer(self._step) * self._period

    def _interpolated(self, cone: GradedCone, period: int) -> list[Any]:
        # With a strict row the count at 0 is not the quasi-polynomial's value, so the counts begin at 1.
        ring, length = PolynomialRing(QQ, "n"), period * (cone.degree + 1) + 1
        if self._series is None:
            counts = list(map(cone.count, range(length)))
        else:
            top, bottom = self._series.numerator(), self._series.denominator()
            counts = (top * bottom.inverse_series_trunc(length)).truncate(length).padded_list(length)
        result = []
        for first in (period, *range(1, period)):
            # Newton's forward differences, in the number of periods past the first count of a residue.
            differences, periods = counts[first::period], (ring.gen() / self._step - first) / period
            total, binomial = ring.zero(), ring.one()
            for k in range(cone.degree + 1):
                total, binomial = total + differences[0] * binomial, binomial * (periods - k) / (k + 1)
                differences = [b - a for a, b in zip(differences, differences[1:])]
            result.append(total)
        return result

    def constituents(self) -> list[Any]:
        """
        Return the polynomials in `n` that give the values, by the residue of `n` modulo the least period.

        EXAMPLES::

            sage: ehrhart_quasipolynomial(LinearSystem([[0, 1], [3, -2]])).constituents()
            [3/2*n + 1, 3/2*n + 1/2]
        """
        period = int(self.period())
        require_listable(period, "the period")
        require_listable(period // self._step * (self.degree() + 1), "the number of coefficients")
        if self._constituents is None and self._cone is not None:
            self._constituents = self._interpolated(self._cone, period // self._step)
        result = [PolynomialRing(QQ, "n").zero()] * period
        result[:: self._step] = self._constituents or []
        return result

    def _shown(self) -> list[Any] | None:
        is_short = self._constituents is not None and self.period() <= _MOST_CONSTITUENTS_SHOWN
        return self.constituents() if is_short else None

    def _summary(self) -> str:
        period = "" if self._period is None else f" and period {self.period()}"
        return f"Ehrhart quasi-polynomial of degree {self.degree()}{period}"

    def _repr_(self) -> str:
        shown = self._shown()
        if shown is None:
            return self._summary()
        if len(shown) == 1:
            return f"Ehrhart polynomial {shown[0]}"
        cases = "".join(f"\n  n = {residue} mod {len(shown)}: {p}" for residue, p in enumerate(shown))
        return f"Ehrhart quasi-polynomial of period {len(shown)}:{cases}"

    def _latex_(self) -> str:
        shown = self._shown()
        if shown is None:
            return rf"\text{{{self._summary()}}}"
        if len(shown) == 1:
            return str(latex(shown[0]))
        cases = r" \\ ".join(
            rf"{latex(p)} & n \equiv {residue} \pmod{{{len(shown)}}}" for residue, p in enumerate(shown)
        )
        return rf"\begin{{cases}} {cases} \end{{cases}}"

    def _polytope(self) -> tuple[tuple[Any, ...] | None, int]:
        """The dimension, the rows if known, the equations, the strict rows and the generators; and the step."""
        return None if self._cone is None else tuple(self._cone.polytope[:5]), self._step

    def _weight(self) -> Lettered | None:
        return self._cone.weight if isinstance(self._cone, WeightedCone) else None

    def __eq__(self, other: object) -> bool:
        """Return whether the values agree."""
        if not isinstance(other, EhrhartQuasipolynomial):
            return False
        if (self._polytope(), self._weight()) == (other._polytope(), other._weight()):
            return True
        if self._cone is None or other._cone is None:
            return all(q._cone is None or (q._series is None and q._cone.vanishes()) for q in (self, other))
        are_counts = self._weight() is None and other._weight() is None
        if are_counts and (self._step, self.degree()) != (other._step, other.degree()):
            return False
        if self._series is not None and other._series is not None and self._step == other._step:
            return self._series == other._series
        return self._cone.has_the_counts_of(other._cone)

    def __hash__(self) -> int:
        """A weight can cancel any feature of the polytope, but for the value at 0."""
        return hash(self(0))

    def __reduce__(self) -> Reduction:
        parts = None if self._series is None else (self._series.numerator(), self._series.denominator())
        if (weight := self._weight()) is not None:
            texts = parts and [list(map(str, part)) for part in parts]
            fields = weight.letters, weight.terms, str(weight.scale)
            return stored("weighted ehrhart quasi-polynomial", *self._polytope(), fields, texts)
        coefficients = parts and [list(map(int, part)) for part in parts]
        return stored("ehrhart quasi-polynomial of any polytope", *self._polytope(), coefficients)


@reads("ehrhart quasi-polynomial of any polytope")
def _restore(polytope: tuple[Any, ...] | None, step: int, parts: list[list[int]] | None) -> EhrhartQuasipolynomial:
    ring = series_field().ring()
    series = None if parts is None else ring(parts[0]) / ring(parts[1])
    return EhrhartQuasipolynomial(None if polytope is None else GradedCone(Description(*polytope), step), series)


@reads("weighted ehrhart quasi-polynomial")
def _restore_weighted(polytope: tuple[Any, ...], step: int, weight: Any, parts: Any) -> EhrhartQuasipolynomial:
    ring, (letters, terms, scale) = series_field().ring(), weight
    series = None if parts is None else ring(list(map(QQ, parts[0]))) / ring(list(map(QQ, parts[1])))
    cone = WeightedCone(Description(*polytope), step, Lettered(letters, terms, QQ(scale)))
    return EhrhartQuasipolynomial(cone, series)


@reads("ehrhart quasi-polynomial")
def _restore_from_facets(rows: Matrix | None, step: int, parts: list[list[int]] | None) -> EhrhartQuasipolynomial:
    return _restore(None if rows is None else (len(rows[0]) - 1 if rows else 0, rows), step, parts)
