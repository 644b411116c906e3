"""The numbers of lattice points in the dilations of a rational polytope."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from .. import kernel
from ..inputs import natural_number, require_listable, thread_count, work_options
from ..polyhedra.linear_system import as_piece
from ..polyhedra.piece import Piece
from ..storage import Reduction, reads, stored
from ..vectors import Matrix, affine, unit
from ..work.run import Options, Run
from .graded_cone import GradedCone, TooLong, series_field

# A quasi-polynomial finds its series at once if the degree is at most this; else it counts each value afresh.
_PROMPT_DEGREE = 20_000
_MOST_CONSTITUENTS_SHOWN = 6


def _homogenized(P: Any, options: Options) -> tuple[GradedCone | None, Run]:
    """Return the cone over the polytope, or ``None`` if it is empty."""
    piece = as_piece(P)
    size = piece.dimension + 1
    degree = (0, *unit(size, 0))
    cone = Piece(size, (degree, *affine(piece.inequalities)), affine(piece.equations), (degree,)).simplified()
    assert cone is not None
    grading = cone.coordinates[0][1:]
    graded = GradedCone.of(cone, grading) if any(grading) else None
    if graded is not None and kernel.count(graded.dilation(0), 1) is None:
        raise ValueError("the polyhedron is unbounded, so its dilations have no Ehrhart series")
    return graded, Run("Ehrhart series", options, ("ehrhart", size, piece.inequalities, piece.equations))


def ehrhart_series(
    P: Any, *, threads: int | None = None, progress: bool | None = None, executor: Any = None, checkpoint: Any = None
) -> Any:
    r"""
    Return `\sum_n \#(nP \cap \ZZ^d)\, t^n` as a fraction in lowest terms.

    ``P`` must be bounded. The arguments are those of :func:`integral_points_count`.

    EXAMPLES::

        sage: ehrhart_series(Polyhedron([(0, 0), (1, 0), (0, 1), (1, 1)]))
        (-t - 1)/(t^3 - 3*t^2 + 3*t - 1)
        sage: ehrhart_series(LinearSystem([[0, 1], [1, -3]])).denominator().factor()
        (t - 1)^2 * (t^2 + t + 1)
    """
    cone, run = _homogenized(P, work_options(threads, progress, executor, checkpoint))
    return series_field().zero() if cone is None else cone.graded_series(run)


def ehrhart_quasipolynomial(
    P: Any, *, threads: int | None = None, progress: bool | None = None, executor: Any = None, checkpoint: Any = None
) -> EhrhartQuasipolynomial:
    r"""
    Return the function `n \mapsto \#(nP \cap \ZZ^d)`, whatever the size of its period.

    ``P`` must be bounded. The arguments are those of :func:`integral_points_count`.

    EXAMPLES::

        sage: ehrhart_quasipolynomial(LinearSystem([[0, 1], [1, -2]]))
        Ehrhart quasi-polynomial of period 2:
          n = 0 mod 2: 1/2*n + 1
          n = 1 mod 2: 1/2*n + 1/2
        sage: q = ehrhart_quasipolynomial(LinearSystem([[0, 1], [1, -10^18]]))
        sage: q(10^20), q.period()
        (101, 1000000000000000000)
    """
    cone, run = _homogenized(P, work_options(threads, progress, executor, checkpoint))
    series = None
    if cone is not None:
        with suppress(TooLong):
            series = cone.series(run, _PROMPT_DEGREE)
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
        self._cone, self._series = cone, series
        self._step = 1 if cone is None else cone.step
        # These two are of the dilations that have a lattice point in their affine hull.
        self._period: int | None = 1 if cone is None else None
        self._constituents: list[Any] | None = [PolynomialRing(QQ, "n").zero()] if cone is None else None
        if series is not None and self.period() <= _PROMPT_DEGREE // 100:
            self.constituents()

    def __call__(self, n: Any) -> Integer:
        n = natural_number(n, "the dilation")
        if self._cone is None or n % self._step:
            return Integer(0)
        if self._constituents is not None:
            return Integer(self._constituents[n // self._step % len(self._constituents)](Integer(n)))
        return Integer(kernel.count(self._cone.dilation(n // self._step), thread_count(None)))

    def degree(self) -> Integer:
        """
        Return the dimension of the polytope.

        EXAMPLES::

            sage: ehrhart_quasipolynomial(Polyhedron([(0, 0), (1, 1)])).degree()
            1
        """
        return Integer(-1 if self._cone is None else self._cone.dimension)

    def _found_series(self, cone: GradedCone) -> Any:
        if self._series is None:
            with suppress(TooLong):
                self._series = cone.series(Run("Ehrhart series", Options(thread_count(None)), None))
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
            self._period = self._cone.least_period() if series is None else self._cone.period_of(series)
        return Integer(self._step) * self._period

    def _interpolated(self, cone: GradedCone, period: int) -> list[Any]:
        ring, length = PolynomialRing(QQ, "n"), period * (cone.dimension + 1)
        if self._series is None:
            counts = [kernel.count(cone.dilation(n), 1) or 0 for n in range(length)]
        else:
            top, bottom = self._series.numerator(), self._series.denominator()
            counts = (top * bottom.inverse_series_trunc(length)).padded_list(length)
        result = []
        for residue in range(period):
            # Newton's forward differences, in the number of periods past the residue.
            differences, periods = counts[residue::period], (ring.gen() / self._step - residue) / period
            total, binomial = ring.zero(), ring.one()
            for k in range(cone.dimension + 1):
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

    def _polytope(self) -> tuple[Matrix | None, int]:
        return None if self._cone is None else self._cone.rows, self._step

    def __eq__(self, other: object) -> bool:
        """Return whether the values agree."""
        if not isinstance(other, EhrhartQuasipolynomial):
            return False
        if self._polytope() == other._polytope():
            return True
        if hash(self) != hash(other) or self._cone is None or other._cone is None:
            return False
        return self._step == other._step and self._cone.has_the_counts_of(other._cone)

    def __hash__(self) -> int:
        return hash((self._step, int(self.degree())))

    def __reduce__(self) -> Reduction:
        parts = None if self._series is None else (self._series.numerator(), self._series.denominator())
        return stored("ehrhart quasi-polynomial", *self._polytope(), parts and [list(map(int, p)) for p in parts])


@reads("ehrhart quasi-polynomial")
def _restore(rows: Matrix | None, step: int, parts: list[list[int]] | None) -> EhrhartQuasipolynomial:
    ring = series_field().ring()
    series = None if parts is None else ring(parts[0]) / ring(parts[1])
    return EhrhartQuasipolynomial(None if rows is None else GradedCone(rows, step), series)
