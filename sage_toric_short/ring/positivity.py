"""
Whether an infinite series has the count ``+Infinity``: it has no count if it has a negative coefficient.

No method decides that in general. Each verdict here is a proof. Where there is none, the count is still ``+Infinity``
if the sum by degree is proved to grow beyond all bounds, as it does for every series with no negative coefficient.
"""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from itertools import accumulate
from math import lcm, prod
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..inputs import sage_rational
from ..kernel import TermSum, find_point
from ..polyhedra.piece import Piece
from ..vectors import Matrix, Number, Vector, box, identity, plus
from .directions import oriented
from .expansion import monomials_of
from .identity import is_zero
from .series import Series
from .terms import Term, denominator_rays, minus, packed, times_binomials, unpacked

_MOST_MONOMIALS = 50_000
_FEW_TERMS = 100
_WINDOW_REACH = 6


def _numerator(f: Series, rays: list[Vector]) -> TermSum | None:
    """Return the product with the ``1 - x^b``, unless it grows long."""
    product = f.terms
    for ray in rays:
        if len(product) > _MOST_MONOMIALS:
            return None
        product = times_binomials(product, [ray])
    return product


def _classes(numerator: TermSum, ray: Vector) -> list[list[tuple[int, Number]]]:
    """Return the monomials of each line along the ray, as their steps on it and their coefficients, in order."""
    k = next(k for k, entry in enumerate(ray) if entry)
    lines = defaultdict(list)
    for coefficient, exponent, _ in unpacked(numerator):
        steps = exponent[k] // ray[k]
        lines[plus(exponent, ray, -steps)].append((steps, coefficient))
    return [sorted(line) for line in lines.values()]


def _has_nonnegative_partial_sums(f: Series) -> bool:
    """Return whether the numerator over one factor of the denominator has no negative coefficient already."""
    rays = denominator_rays(f.terms)
    numerator = _numerator(f, rays)
    if numerator is None:
        return False
    (term,) = unpacked(packed(f.variables, [Term(1, (0,) * f.variables, tuple(rays))]), f.direction)
    return any(
        all(min(accumulate(term.coefficient * c for _, c in line)) >= 0 for line in _classes(numerator, ray))
        for ray in {oriented(f.direction, ray) for ray in rays}
    )


def _is_nonnegative_between(p: Any, first: int, last: int | None) -> bool:
    """Return whether a polynomial is nonnegative on a range of integers, which may have no end."""
    if last is None and p.leading_coefficient() < 0:
        return False
    if min(p(p.parent().gen() + first).list(), default=0) >= 0:
        return True
    from sage.rings.qqbar import AA

    near_roots = [root.floor() + step for root in p.roots(AA, multiplicities=False) for step in (0, 1)]
    return all(p(n) >= 0 for n in (first, *near_roots) if first <= n and (last is None or n <= last))


def _in_one_variable(terms: TermSum) -> bool | None:
    """Over ``(1 - t^period)^k``, the coefficients in each class are a polynomial between the numerator's exponents."""
    steps = [ray for (ray,) in denominator_rays(terms)]
    period = lcm(*steps)
    if sum(period // step for step in steps) * len(steps) > 50 * _MOST_MONOMIALS:
        return None
    numerator = _numerator(Series((), terms), denominator_rays(terms))
    for step in steps:
        if numerator is None or len(numerator) * (period // step) > 50 * _MOST_MONOMIALS:
            return None
        numerator = numerator.times(packed(1, (Term(1, (power,)) for power in range(0, period, step))))
    if numerator is None or len(numerator) > _MOST_MONOMIALS:
        return None
    n = PolynomialRing(QQ, "n").gen()
    rising = prod((n + k for k in range(1, len(steps))), start=n**0)
    for line in _classes(numerator, (period,)):
        p = 0 * n
        for (first, coefficient), following in zip(line, [*(at - 1 for at, _ in line[1:]), None]):
            p += sage_rational(coefficient) * rising(n - first)
            if not _is_nonnegative_between(p, first, following):
                return False
    return True


def _along_one_line(f: Series) -> bool | None:
    if f.variables != 1:
        return None
    matrix: Matrix = (oriented(f.direction, (1,)),)
    return _in_one_variable(f.terms.substitute(matrix))


def _loses_weight(f: Series) -> bool:
    """An infinite series with no negative coefficient gains weight whenever its window widens by a margin."""
    if f.variables > 3 or len(f.terms) > _FEW_TERMS:
        return False
    inner, outer = (Fraction(*f.terms.total_within(f.direction, box(*f.window(margins)))) for margins in (1, 3))
    return not 0 < inner < outer


def _is_nonnegative(f: Series) -> bool | None:
    if f.known.nonnegative or f.terms.has_positive_terms(f.direction) or _has_nonnegative_partial_sums(f):
        return True
    if _has_nonnegative_partial_sums(f.scaled(-1)):
        return False
    if (verdict := _along_one_line(f)) is not None:
        return verdict
    if _loses_weight(f):
        return False
    if f.is_set():
        return True
    # A multiple of a set is settled by one coefficient.
    corner = f.core.some_point()
    assert corner is not None
    value = f.coefficient(corner)
    if value < 0:
        return False
    return is_zero(minus(f.square, f.scaled(value).terms)) or None


def _by_degree(f: Series) -> TermSum:
    rays = {oriented(f.direction, ray) for ray in denominator_rays(f.terms)}
    grading = find_point(Piece.of(f.variables, [(-1, *ray) for ray in sorted(rays)]))
    assert grading is not None
    return f.terms.substitute([grading])


def _rises_to_infinity(terms: TermSum) -> bool:
    """Return whether a function of one variable tends to ``+Infinity`` as that rises to 1: its highest pole decides."""
    order = max((len(term.rays) for term in unpacked(terms)), default=0)
    s = PolynomialRing(QQ, "s").gen()
    scaled_up = 0 * s  # the function at exp(-s), times s^order
    for coefficient, (exponent,), rays in unpacked(terms):
        if rays:
            below: Any = prod((1 - (-ray * s)._exp_series(order + 1)) // s for (ray,) in rays)
            above = sage_rational(coefficient) * (-exponent * s)._exp_series(order) * s ** (order - len(rays))
            scaled_up += (above * below.inverse_series_trunc(order)).truncate(order)
    return bool(scaled_up) and scaled_up[scaled_up.valuation()] > 0


def _has_early_negative(f: Series) -> bool:
    if f.variables > 3 or len(f.terms) > _FEW_TERMS:
        return False
    corner, reach = f.core.least(f.direction + identity(f.variables)), (_WINDOW_REACH,) * f.variables
    assert corner is not None
    near = f.terms.restricted(f.direction, box(plus(corner, reach, -1), plus(corner, reach)))
    return min(monomials_of(Series(f.direction, near, finite=True)).values()) < 0


def require_infinite_count(f: Series) -> None:
    verdict = _is_nonnegative(f)
    if verdict is None:
        graded = _by_degree(f)
        verdict = _rises_to_infinity(graded) and _in_one_variable(graded) is not False and not _has_early_negative(f)
    if not verdict:
        raise ValueError("the series is infinite and has negative coefficients, so it has no count")
