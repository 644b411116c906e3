"""A user's polynomial, checked, and written in the linear forms that suit it."""

from __future__ import annotations

import numbers
import reprlib
from collections.abc import Iterable
from itertools import compress
from math import comb, gcd, lcm, prod
from typing import Any, NamedTuple

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.factorization import Factorization

from ..inputs import rational, sage_rational
from ..vectors import Matrix, Vector, dot, primitive, unit

MOST_DEGREE = 1000
_MOST_TERMS = 10**6
_WORTH_FACTORING = 200  # terms
_EASILY_EXPANDED = 20_000

Terms = tuple[tuple[int, Vector], ...]


class Lettered(NamedTuple):
    """``scale`` times a primitive integer polynomial in the ``letters``, which are affine forms, constant first."""

    letters: Matrix
    terms: Terms
    scale: Any

    @staticmethod
    def of(letters: Matrix, coefficients: dict[Vector, Any]) -> Lettered:
        used = list(map(any, zip(*coefficients)))
        top = gcd(*(int(c.numerator()) for c in coefficients.values())) or 1
        scale = QQ((top, lcm(*(int(c.denominator()) for c in coefficients.values()))))
        terms = ((int(c / scale), tuple(compress(a, used))) for a, c in sorted(coefficients.items()) if c)
        return Lettered(tuple(compress(letters, used)), tuple(terms), scale)

    @property
    def degree(self) -> int:
        return max((sum(exponents) for _, exponents in self.terms), default=0)

    def total(self, points: Iterable[Vector]) -> Any:
        """Return the sum of its values."""
        rows = ([dot(letter, (1, *point)) for letter in self.letters] for point in points)
        return self.scale * sum(c * prod(map(pow, values, exponents)) for values in rows for c, exponents in self.terms)


def _coefficients(polynomial: Any) -> dict[Vector, Any]:
    if isinstance(polynomial, Polynomial):
        return {(int(m),): c for m, c in polynomial.dict().items()}
    return dict(zip(map(tuple, polynomial.exponents(as_ETuples=False)), polynomial.coefficients()))


def _checked(f: Any, variables: int) -> Any:
    """Return a rational number, or a polynomial that is not constant."""
    if isinstance(f, FractionFieldElement) and f.denominator().is_constant():
        f = f.numerator() / f.denominator().constant_coefficient()
    if isinstance(f, numbers.Real):
        return sage_rational(rational(f, "the weight"))
    if not isinstance(f, (Polynomial, MPolynomial)):
        raise TypeError(f"the weight must be a rational number or a Sage polynomial, not {reprlib.repr(f)}")
    if f.base_ring() not in (ZZ, QQ):
        raise TypeError(f"the weight must be a polynomial over ZZ or QQ, not over {f.base_ring()}")
    if f.parent().ngens() != variables:
        raise ValueError(f"the weight's ring has {f.parent().ngens()} variables, but there are {variables} coordinates")
    return QQ(f.constant_coefficient()) if f.is_constant() else f


def _degree(polynomial: Any) -> int:
    return int(polynomial.degree() if isinstance(polynomial, Polynomial) else polynomial.total_degree())


class Weight:
    """A product of powers of polynomials."""

    def __init__(self, f: Any, variables: int) -> None:
        self._variables, self._unit = variables, QQ.one()
        self._factors: list[tuple[Any, int]] = []
        for factor, exponent in [(f.unit(), 1), *f] if isinstance(f, Factorization) else [(f, 1)]:
            factor = _checked(factor, variables)
            if factor.parent() is QQ:
                self._unit *= factor**exponent
            elif exponent < 0:
                raise TypeError("the weight must be a polynomial, but a factor has a negative exponent")
            elif exponent:
                self._factors.append((factor, int(exponent)))
        self.degree = sum(_degree(factor) * exponent for factor, exponent in self._factors)
        if self.degree > MOST_DEGREE:
            raise ValueError(f"the weight has degree {self.degree}, and the limit is {MOST_DEGREE}")

    def identity(self) -> Any:
        """Return what tells this weight from others in a checkpoint."""
        return str(self._unit), [
            (exponent, [(a, str(c)) for a, c in sorted(_coefficients(factor).items())])
            for factor, exponent in self._factors
        ]

    def lettered(self, *, apart: bool = False) -> Lettered:
        """With ``apart``, the letters are the variables unless that is hopeless."""
        factors, constant = self._factors, self._unit
        if len(factors) != 1 or factors[0][1] > 1:
            return self._product(constant, factors, _EASILY_EXPANDED if apart else 0)
        coefficients = _coefficients(factors[0][0])
        if not apart and len(coefficients) >= _WORTH_FACTORING and self._variables > 2 and self.degree > 1:
            found = factors[0][0].change_ring(QQ).factor()
            if any(_degree(factor) == 1 < len(factor.variables()) for factor, _ in found):
                return self._product(constant * QQ(found.unit()), [(g, int(e)) for g, e in found], 0)
        letters = tuple(unit(self._variables + 1, k + 1) for k in range(self._variables))
        return Lettered.of(letters, {a: constant * c for a, c in coefficients.items()})

    def _product(self, constant: Any, factors: list[tuple[Any, int]], easily_expanded: int) -> Lettered:
        """Each linear factor gets a letter of its own, if that makes fewer monomials that divide a term."""
        if not factors:
            return Lettered.of((), {(): constant})
        plain = [(_coefficients(factor), exponent) for factor, exponent in factors]
        options = [self._in_letters(plain, own_letters) for own_letters in (False, True)]
        sizes = [_divisors(parts) for _, parts in options]
        size = sizes[0] if sizes[0] <= easily_expanded else min(sizes)
        if size > _MOST_TERMS:
            raise ValueError(f"the weight may take more powers of linear forms than the limit, {_MOST_TERMS}")
        letters, parts = options[sizes.index(size)]
        ring = PolynomialRing(QQ, len(letters), "u")
        return Lettered.of(letters, _coefficients(constant * ring.prod(ring(part) ** e for part, e in parts)))

    def _in_letters(
        self, factors: list[tuple[dict[Vector, Any], int]], own_letters: bool
    ) -> tuple[Matrix, list[tuple[dict[Vector, Any], int]]]:
        size = self._variables
        places: dict[Vector, int] = {}
        sparse = []
        for factor, exponent in factors:
            terms: list[tuple[dict[int, int], Any]] = []
            if own_letters and max(map(sum, factor)) == 1:
                slopes = [factor.get(unit(size, k), QQ.zero()) for k in range(size)]
                common = lcm(*(int(slope.denominator()) for slope in slopes))
                letter = primitive((0, *(int(slope * common) for slope in slopes)))
                slope = next(slope / entry for slope, entry in zip(slopes, letter[1:]) if entry)
                terms = [({places.setdefault(letter, len(places)): 1}, slope), ({}, factor.get((0,) * size, 0))]
            for a, c in () if terms else factor.items():
                terms.append(
                    ({places.setdefault(unit(size + 1, k + 1), len(places)): m for k, m in enumerate(a) if m}, c)
                )
            sparse.append((terms, exponent))
        return tuple(places), [
            ({tuple(a.get(k, 0) for k in range(len(places))): c for a, c in terms if c}, exponent)
            for terms, exponent in sparse
        ]


def _divisors(factors: list[tuple[dict[Vector, Any], int]]) -> int:
    """Return a bound on the number of monomials that divide a term of the product."""
    separately, degree, highest = 1, 0, [0] * len(next(iter(factors[0][0])))
    for factor, exponent in factors:
        own = [exponent * max(column) for column in zip(*factor)]
        top, used = exponent * max(map(sum, factor)), sum(map(bool, own))
        below = sum(prod(m + 1 for m in a) for a in factor)
        separately *= min(comb(top + used, used), prod(m + 1 for m in own), comb(below + exponent - 1, exponent))
        degree, highest = degree + top, [a + b for a, b in zip(highest, own)]
    return min(separately, comb(degree + len(highest), degree), prod(m + 1 for m in highest))
