"""
Nonnegative variables with equal columns become their sum, and take their part of a polynomial weight along.

The kernel's engine ``merged`` does so for the weight 1. Here it saves powers of linear forms: any weight on a standard
simplex becomes one in a single variable.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cache
from itertools import product
from math import comb, factorial, lcm, prod
from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .. import kernel
from ..polyhedra.description import Description
from ..vectors import Matrix, Vector, unit
from .weight import MOST_DEGREE, Terms

# This takes about 0.3 ms, and 2 µs for each new term. A form costs the kernel at least 5 µs on a simplex.
_FEW_FORMS, _LEAST_GAIN, _TERMS_PER_FORM, _MOST_TERMS = 64, 4, 10, 10**5


class Merged(NamedTuple):
    """The polynomials are ``denominator`` times the weights."""

    block: kernel.Block
    letters: Matrix
    polynomials: tuple[Terms, ...]
    denominator: int


def _divisors(monomials: list[Vector]) -> int:
    return sum(prod(m + 1 for m in a) for a in monomials)


def _forms(monomials: list[Vector], dimension: int) -> int:
    """Return about as many as the kernel takes for each cone."""
    dense = comb(max(map(sum, monomials)) + dimension - 1, dimension - 1) if dimension else 1
    return min(_divisors(monomials), dense) if len(monomials[0]) >= dimension else _divisors(monomials)


def _summed(exponents: Vector, copies: int) -> list[Any]:
    """Return the coefficients of the sum of a monomial over the points whose coordinates add up to ``y``."""
    ring = PolynomialRing(QQ, "y")
    y, shares = ring.gen(), ring.one()
    for exponent in exponents:
        power = ring.one()  # by its coefficients at the binomial(x, k)
        for _ in range(exponent):
            power = y * ((1 + y) * power).derivative()
        shares *= power
    # A product of binomial(x_i, k_i) sums to binomial(y + copies - 1, k + copies - 1), where k is the sum of the k_i.
    total = ring.zero()
    for k in range(shares.degree(), -1, -1):
        total = total * (y - k) / (copies + k) + shares[k]
    return list(total * ring.prod((y + k) / k for k in range(1, copies)))


def _integrated(exponents: Vector, copies: int) -> list[Any]:
    """The same for its integral, by Dirichlet's formula."""
    degree = sum(exponents) + copies - 1
    return [0] * degree + [QQ((prod(map(factorial, exponents)), factorial(degree)))]


def _classes(given: Description, weighted: list[int]) -> list[list[int]]:
    """Return the variables by class. Those of a class without a weight stay apart."""
    bounds = {unit(given.dimension + 1, k + 1): k for k in range(given.dimension)}
    inequalities = given.inequalities or ()
    nonnegative = {bounds[row] for row in inequalities if row in bounds}
    rows = [row for row in inequalities if row not in bounds] + [*given.equations, *given.strict]
    alike: dict[Any, list[int]] = defaultdict(list)
    for k in range(given.dimension):
        alike[tuple(row[k + 1] for row in rows) if k in nonnegative else k].append(k)
    used = set(weighted)
    return [part for same in alike.values() for part in ([same] if used & set(same) else [[k] for k in same])]


def _smaller(given: Description, classes: list[list[int]]) -> Description:
    """The bounds of all variables but the first of a class become rows of zeros."""

    def rows(matrix: Matrix) -> Matrix:
        return tuple(filter(any, ((row[0], *(row[same[0] + 1] for same in classes)) for row in matrix)))

    strict = tuple((row[0], *(row[same[0] + 1] for same in classes)) for row in given.strict)
    return Description(len(classes), rows(given.inequalities or ()), rows(given.equations), strict)


def merged(block: kernel.Block, letters: Matrix, polynomials: tuple[Terms, ...], question: str) -> Merged | None:
    """Return the smaller problem, if it is much cheaper. The block must be bounded and not empty."""
    monomials = [a for terms in polynomials for _, a in terms]
    if (max(map(sum, monomials)) + 1) ** len(letters) < _FEW_FORMS:
        return None
    if any(letter[0] or sum(map(abs, letter)) != 1 or 1 not in letter for letter in letters):
        return None
    given, weighted = Description(*block.given()), [letter.index(1) - 1 for letter in letters]
    classes = _classes(given, weighted)
    dimension = block.dimension() - given.dimension + len(classes)
    if (
        len(classes) == given.dimension
        or dimension < 0
        or (before := _forms(monomials, block.dimension())) < _FEW_FORMS
    ):
        return None
    places = {c: own for c, same in enumerate(classes) if (own := [i for i, k in enumerate(weighted) if k in same])}
    tops = [tuple(sum(a[i] for i in own) + len(classes[c]) - 1 for c, own in places.items()) for a in monomials]
    new_terms = len(tops) if question == "integral" else _divisors(tops)
    if (
        max(map(sum, tops)) > MOST_DEGREE
        or _LEAST_GAIN * _forms(tops, dimension) > before
        or new_terms > min(_TERMS_PER_FORM * before, _MOST_TERMS)
    ):
        return None
    (smaller,) = kernel.blocks(_smaller(given, classes), question, True)
    if smaller.dimension() != dimension:  # some class is zero throughout
        return None

    @cache
    def factor(exponents: Vector, copies: int) -> list[tuple[int, Any]]:
        if copies == 1:
            return [(exponents[0], 1)]
        coefficients = (_integrated if question == "integral" else _summed)(exponents, copies)
        return [(m, c) for m, c in enumerate(coefficients) if c]

    weights: list[dict[Vector, Any]] = [defaultdict(QQ.zero) for _ in polynomials]
    for weight, terms in zip(weights, polynomials):
        for coefficient, a in terms:
            factors = (factor(tuple(sorted(a[i] for i in own)), len(classes[c])) for c, own in places.items())
            for choice in product(*factors):
                exponents, coefficients = zip(*choice)
                weight[exponents] += coefficient * prod(coefficients)
    denominator = lcm(*(int(c.denominator()) for weight in weights for c in weight.values()))
    cleared = tuple(tuple((int(c * denominator), a) for a, c in sorted(weight.items())) for weight in weights)
    return Merged(smaller, tuple(unit(len(classes) + 1, c + 1) for c in places), cleared, denominator)
