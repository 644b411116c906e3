"""The units of the ring: monomials times products and quotients of binomials `1 - x^b`."""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations
from math import factorial, gcd
from typing import Any

from sage.arith.misc import divisors, moebius
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .. import kernel
from ..inputs import sage_rational
from ..kernel import TermSum
from ..vectors import Vector, dot, image, plus, primitive, scaled
from .combination import Combination
from .identity import may_be_proportional, may_be_reciprocal
from .series import Series
from .terms import Term, constant, denominator_rays, minus, packed, term_at, unpacked

_MOST_MONOMIALS = 2**21
_FEW_TERMS = 16
_MOST_FOR_NORMS = 500
_LARGEST_FACTORED_DEGREE = 2000


class Undecided(ValueError):
    def __init__(self) -> None:
        super().__init__("it could not be decided whether the function is a unit: its numerator is too long to factor")


def numerator(terms: TermSum, rays: list[Vector]) -> TermSum:
    """Return the product with the ``1 - x^b``, which must clear the denominators."""
    for ray in rays:
        if len(terms) > _MOST_MONOMIALS // 8:
            raise Undecided
        terms = terms.times_binomial(ray)
    return terms


def lowest_term(polynomial: TermSum) -> Term:
    return term_at(polynomial, polynomial.lowest_position())


def _is_symmetric(polynomial: TermSum) -> bool:
    if len(polynomial) > _FEW_TERMS:
        return may_be_reciprocal(polynomial)
    monomials = sorted(unpacked(polynomial), key=lambda term: term.exponent)
    centre, sign = plus(monomials[0].exponent, monomials[-1].exponent), monomials[-1].coefficient
    return abs(sign) == 1 and all(
        plus(a.exponent, b.exponent) == centre and a.coefficient * sign == b.coefficient
        for a, b in zip(monomials, reversed(monomials))
    )


Binomials = tuple[list[Vector], list[Vector]]


def _euler_product(polynomial: TermSum, growth: int) -> Binomials | None:
    """
    Write a polynomial whose lowest term is 1 as a quotient of binomials; return those below it and those above.

    The lowest monomial in which the two sides differ names the next binomial, and its side.
    """
    below: list[Vector] = []
    above: list[Vector] = []
    product, most_factors = constant(polynomial.variables, 1), 8 * len(polynomial) + 64
    most_monomials = min(_MOST_MONOMIALS, growth * len(polynomial))
    while excess := minus(polynomial, product):
        times, ray, _ = lowest_term(excess)
        if times.denominator != 1:
            return None
        if len(above) + len(below) + abs(times.numerator) > most_factors:
            raise Undecided
        for _ in range(abs(times.numerator)):
            if len(polynomial) + len(product) > most_monomials:
                raise Undecided
            if times > 0:
                polynomial = polynomial.times_binomial(ray)
                below.append(ray)
            else:
                product = product.times_binomial(ray)
                above.append(ray)
    return below, above


def _cyclotomic_order(coefficients: dict[int, Any]) -> int:
    """Return ``n`` if the polynomial is a multiple of the ``n``-th cyclotomic one, and otherwise 0."""
    return int(PolynomialRing(QQ, "t")(coefficients).monic().is_cyclotomic(certificate=True))


def _by_factoring(monomials: list[Term]) -> Binomials | None:
    """The general method. Exponents are taken in the lattice that they span, so that long steps cost nothing."""
    if len(monomials) > _LARGEST_FACTORED_DEGREE:
        raise Undecided
    lattice = matrix([term.exponent for term in monomials]).row_module()
    basis = [tuple(map(int, row)) for row in lattice.basis()]
    points = [tuple(map(int, lattice.coordinates(term.exponent))) for term in monomials]
    low = tuple(map(min, zip(*points)))
    if max(sum(plus(point, low, -1)) for point in points) > _LARGEST_FACTORED_DEGREE:
        raise Undecided
    ring = PolynomialRing(QQ, len(basis), "y")
    reduced = ring({plus(point, low, -1): sage_rational(term.coefficient) for point, term in zip(points, monomials)})
    sides: Binomials = [], []
    for factor, power in reduced.factor():
        coefficients = {tuple(map(int, exponent)): c for exponent, c in factor.dict().items()}
        steps = {plus(exponent, min(coefficients), -1): c for exponent, c in coefficients.items()}
        if len(kernel.independent_rows(list(steps), len(basis))) > 1:
            return None
        line = primitive(max(steps))
        order = _cyclotomic_order({dot(step, line) // dot(line, line): c for step, c in steps.items()})
        if not order:
            return None
        # The basis is in echelon form, so a ray that is positive in it is positive.
        ray = image(zip(*basis), line)
        for divisor in divisors(order):
            if sign := moebius(order // divisor):
                sides[sign > 0].extend([scaled(int(divisor), ray)] * power)
    return sides


def _has_foreign_norm(monomials: list[Term]) -> bool:
    """
    Return whether a value at roots of unity of a prime order shows that an integral polynomial is no unit.

    The norm of a cyclotomic factor's value there holds only that prime and those of the factor's own order. By Mann's
    theorem, these are at most the number of monomials, or divide the difference of two exponents.
    """
    if len(monomials) > _MOST_FOR_NORMS:
        return False
    allowed = {gcd(*plus(a.exponent, b.exponent, -1)) for a, b in combinations(monomials, 2)}
    allowed.add(factorial(len(monomials)))
    ring = PolynomialRing(ZZ, "t")
    for order in 23, 29, 31, 37, 41:
        weights = [pow(order // 3, k, order) for k in range(len(monomials[0].exponent))]
        value = sum(int(c) * ring.gen() ** (dot(weights, exponent) % order) for c, exponent, _ in monomials)
        norm = abs(int(ring.cyclotomic_polynomial(order).resultant(value))) or 1
        for number in (order, *allowed):
            while (common := gcd(norm, number)) > 1:
                norm //= common
        if norm > 1:
            return True
    return False


def _by_costlier_methods(polynomial: TermSum) -> Binomials | None:
    """Decide what Euler's product could not within a small budget."""
    monomials = list(unpacked(polynomial))
    if any(term.coefficient.denominator != 1 for term in monomials) or _has_foreign_norm(monomials):
        return None
    try:
        return _euler_product(polynomial, 10_000)
    except Undecided:
        return _by_factoring(monomials)


def inverse(terms: TermSum) -> TermSum | None:
    """Return the inverse of a nonzero sum, or ``None`` if it is no unit. It may raise ``Undecided``."""
    size, rays = terms.variables, denominator_rays(terms)
    if len(terms) > 1 and len(rays) > 4 and not may_be_reciprocal(terms):
        return None
    polynomial = numerator(terms, rays)
    lowest = lowest_term(polynomial)
    unit = Term(1 / Fraction(lowest.coefficient), scaled(-1, lowest.exponent))
    if unit.coefficient != 1 or any(unit.exponent):
        polynomial = polynomial.times(packed(size, [unit]))
    if not _is_symmetric(polynomial):
        return None
    try:
        binomials = _euler_product(polynomial, 32)
    except Undecided:
        binomials = _by_costlier_methods(polynomial)
    if binomials is None:
        return None
    below, above = binomials
    return numerator(packed(size, [unit._replace(rays=tuple(above))]), rays + below)


def as_multiple(f: Combination) -> tuple[Any, Series | None]:
    """Write a nonzero function as a scalar times a series over the rationals, if it is that."""
    (scalar, first), *others = f.nonzero_parts
    for c, g in others:
        if not may_be_proportional(first.terms, g.terms):
            return None, None
        corner = first.core.some_point()
        assert corner is not None
        ratio = Fraction(g.coefficient(corner)) / first.coefficient(corner)
        if not g.plus(first, -ratio).is_zero():
            return None, None
        scalar += c * sage_rational(ratio)
    return scalar, first
