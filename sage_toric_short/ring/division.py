"""The units of the ring: monomials times products and quotients of binomials `1 - x^b`."""

from __future__ import annotations

from fractions import Fraction

from ..kernel import TermSum
from ..vectors import Vector, plus, scaled
from .terms import Term, constant, denominator_rays, minus, packed, times_binomials, unpacked

_MOST_MONOMIALS = 200_000


def _is_symmetric(monomials: list[Term]) -> bool:
    first, last = monomials[0], monomials[-1]
    centre, sign = plus(first.exponent, last.exponent), last.coefficient
    return abs(sign) == 1 and all(
        plus(a.exponent, b.exponent) == centre and a.coefficient * sign == b.coefficient
        for a, b in zip(monomials, reversed(monomials))
    )


def inverse(terms: TermSum) -> TermSum | None:
    """Return the inverse of a nonzero sum; ``None`` if it is not found to be a unit."""
    size = terms.variables
    above: list[Vector] = denominator_rays(terms)
    if len(terms) > 1 and len(terms) << len(set(above)) > 50 * _MOST_MONOMIALS:
        return None
    polynomial = times_binomials(terms, above)
    lowest = min(unpacked(polynomial), key=lambda term: term.exponent)
    unit = Term(1 / Fraction(lowest.coefficient), scaled(-1, lowest.exponent))
    polynomial = polynomial.times(packed(size, [unit]))
    if not _is_symmetric(sorted(unpacked(polynomial), key=lambda term: term.exponent)):
        return None

    # Euler's product: the lowest monomial in which the two sides differ names the next binomial, and its side.
    below: list[Vector] = []
    product, most_factors = constant(size, 1), len(above) + 8 * len(polynomial) + 64
    while excess := minus(polynomial, product):
        times, ray, _ = min(unpacked(excess), key=lambda term: term.exponent)
        if times.denominator != 1 or len(above) + len(below) + abs(times.numerator) > most_factors:
            return None
        if len(polynomial) + len(product) > _MOST_MONOMIALS:
            return None
        rays = [ray] * abs(int(times))
        if times > 0:
            polynomial, above = times_binomials(polynomial, rays), above + rays
        else:
            product, below = times_binomials(product, rays), below + rays
    return times_binomials(packed(size, [unit._replace(rays=tuple(below))]), above)
