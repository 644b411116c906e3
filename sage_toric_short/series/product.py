"""The kernel's series as Sage's fractions, and the series of a product of polytopes."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt, lcm, prod
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .. import kernel

# The coefficients of a numerator, and the pairs (k, e) of the denominator's factors (1 - t^k)^e.
KernelSeries = tuple[Sequence[int], Sequence[tuple[int, int]]]


def polynomials(series: KernelSeries) -> tuple[Any, Any]:
    """Return the numerator and the denominator, over the integers."""
    ring = PolynomialRing(ZZ, "t")
    above, below = (
        ring.prod((1 - ring.gen() ** k) ** abs(e) for k, e in series[1] if (e > 0) == side) for side in (False, True)
    )
    return ring(list(series[0])), below // above


def _divisors(n: int) -> set[int]:
    """Sage's own would load PARI, which takes longer than most series."""
    return {divisor for k in range(1, isqrt(n) + 1) if n % k == 0 for divisor in (k, n // k)}


def _binomials(poles: dict[int, int]) -> list[tuple[int, int]]:
    """Return the pairs ``(k, e)`` for which the product of the ``(1 - t^k)^e`` has these roots."""
    missing, result = dict(poles), []
    for order in sorted(poles, reverse=True):
        if times := missing[order]:
            result.append((order, times))
            for divisor in _divisors(order):
                missing[divisor] -= times
    return result


def _poles(series: KernelSeries) -> dict[int, int]:
    """Return how often the roots of unity of each order may be poles."""
    times: dict[int, int] = {}
    for k, e in series[1]:
        for order in _divisors(k):
            times[order] = times.get(order, 0) + e
    return times


def _degree(poles: dict[int, int]) -> int:
    return sum(k * e for k, e in _binomials(poles))


def termwise_product(factors: Sequence[KernelSeries], most_degree: int) -> tuple[Any, Any]:
    """Return the series of the products of the coefficients. Poles multiply, and their orders less one add up."""
    if len(factors) == 1:
        return polynomials(factors[0])
    poles = {1: 1}
    for theirs in map(_poles, factors):
        ours, poles = poles, {}
        for a, m in ours.items():
            for b, n in theirs.items():
                for order in _divisors(lcm(a, b)):
                    poles[order] = max(poles.get(order, 0), m + n - 1)
        if _degree(poles) > most_degree:
            raise kernel.TooLong
    ring, length = PolynomialRing(ZZ, "t"), _degree(poles)
    denominator = polynomials(((), _binomials(poles)))[1]
    counts = {}
    for factor in set(factors):
        top, bottom = polynomials(factor)
        counts[factor] = (top * bottom.inverse_series_trunc(length)).truncate(length).padded_list(length)
    products = ring(list(map(prod, zip(*(counts[factor] for factor in factors)))))
    return (products * denominator).truncate(length), denominator


def period_of(denominator: Any) -> int:
    """Return the least power that takes all its roots to 1: it is a product of powers of the ``1 - t^k``."""
    ours = denominator // denominator.gcd(denominator.derivative())
    ours, theirs, period = ours / ours[0], denominator.parent().one(), 1
    # The lowest term in which the two sides differ names the next binomial, and its side.
    while excess := ours - theirs:
        k = int(excess.valuation())
        binomial = (1 - denominator.parent().gen() ** k) ** abs(int(excess[k]))
        ours, theirs = (ours * binomial, theirs) if excess[k] > 0 else (ours, theirs * binomial)
        period = lcm(period, k)
    return period
