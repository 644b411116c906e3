"""Writing a function out as Sage's polynomials and fractions, where that is not too long."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import islice
from math import ceil, prod
from typing import Any

from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial_univariate
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.schemes.toric.ideal import ToricIdeal

from .. import kernel
from ..inputs import MOST_LISTED, matrix_rows, rational, require_listable, sage_rational
from ..kernel import TermSum
from ..vectors import Matrix, Number, Vector, plus, primitive, scaled
from .series import Series
from .terms import constant, denominator_rays, times_binomials, unpacked

# Singular's exponents wrap beyond this, and Sage's univariate polynomials are dense.
LARGEST_EXPONENT = 2**15 - 1
_LARGEST_DEGREE = 10**7
# To expand a box of so many points costs less than to find a few of them by counting.
_QUICKLY_EXPANDED = 100_000

Monomials = Mapping[Vector, Number]


def polynomial(ring: Any, monomials: Mapping[Vector, Any]) -> Any:
    """Return an element of a polynomial or Laurent polynomial ring, unless its exponents would overflow there."""
    is_univariate = isinstance(ring.zero(), (Polynomial, LaurentPolynomial_univariate))
    limit = _LARGEST_DEGREE if is_univariate else LARGEST_EXPONENT
    for column in zip(*monomials):
        if max(0, *column) - min(0, *column) > limit:
            raise ValueError(f"Sage's polynomials cannot hold these exponents: they range over more than {limit}")
    converted = {a: sage_rational(c) if isinstance(c, Fraction) else c for a, c in monomials.items()}
    return ring({a[0]: c for a, c in converted.items()} if is_univariate else converted)


def sage_toric_ideal(A: Any, **options: Any) -> Any:
    """Return Sage's ``ToricIdeal``, unless it is seen that its exponents would overflow."""
    moves = kernel.split_lattice(matrix_rows(A, "the matrix"), A.ncols())[0]
    if any(abs(entry) > LARGEST_EXPONENT for move in moves for entry in move):
        raise ValueError(f"Sage's ToricIdeal cannot hold this ideal: it needs exponents beyond {LARGEST_EXPONENT}")
    return ToricIdeal(A, **options)


def _volume(low: Vector, high: Vector) -> int:
    return prod(top - bottom + 1 for bottom, top in zip(low, high))


def _expanded_in_one_variable(terms: TermSum) -> Monomials:
    """Expand a Laurent polynomial by numbering the points of its box, which must be few."""
    low, high = terms.exponent_box()
    # The gaps keep the rays' images away from zero.
    reach = [max((abs(ray[k]) for ray, _ in terms.common_denominator()), default=0) for k in range(terms.variables)]
    sizes = [max(top - bottom, far) + 1 for bottom, top, far in zip(low, high, reach)]
    weights = [prod(sizes[k + 1 :]) for k in range(terms.variables)]
    length, offset = prod(sizes), sum(map(prod, zip(weights, low)))
    ring = PolynomialRing(QQ, "t")
    total = ring.zero()
    for coefficient, (exponent,), rays in unpacked(terms.substitute([weights])):
        below = prod((1 - ring.gen() ** ray[0] for ray in rays), start=ring.one())
        total += (below.inverse_series_trunc(length) * sage_rational(coefficient)).shift(exponent - offset)
    return {
        plus(low, [place // weight % size for weight, size in zip(weights, sizes)]): rational(value, "a coefficient")
        for place, value in total.truncate(length).dict().items()
    }


def _has_small_box(f: Series, most: int) -> bool:
    low, high = f.window()
    for ray in {tuple(map(abs, ray)) for ray in denominator_rays(f.terms)}:
        high = tuple(map(max, high, plus(low, ray)))
    return _volume(low, high) <= most and _volume(low, high) * len(f.terms) <= 20 * MOST_LISTED


def support_of(f: Series) -> Iterable[Vector]:
    """Return the exponents of a finite series, lazily unless its box is small."""
    if f.described() is None and _has_small_box(f, _QUICKLY_EXPANDED):
        return sorted(_expanded_in_one_variable(f.terms))
    return f.core


def _least_support(f: Series) -> int:
    """Return a lower bound on the number of monomials, by Cauchy and Schwarz."""
    squares = Fraction(*f.square.value_at_one())
    if not squares:
        return 0
    bound = Fraction(*f.terms.value_at_one()) ** 2 / squares
    if bound <= MOST_LISTED < _volume(*f.window()) and len(f.square) <= 300:
        bound = squares**2 / Fraction(*f.square.hadamard_product(f.square, ()).value_at_one())
    return ceil(bound)


def monomials_of(f: Series) -> Monomials:
    """Return the coefficients of a Laurent polynomial."""
    if f.region is None and not f.terms.common_denominator():
        return {term.exponent: term.coefficient for term in unpacked(f.terms)}
    if not f.is_finite():
        raise ValueError("the series is infinite, so it is not a Laurent polynomial")
    if f.region is None and _has_small_box(f, MOST_LISTED):
        return _expanded_in_one_variable(f.terms)
    if (region := f.described()) is not None:
        require_listable(region.count(), "the number of monomials")
        return dict.fromkeys(region, 1)
    require_listable(_least_support(f), "a lower bound on the number of monomials")
    support = list(islice(f.core, MOST_LISTED + 1))
    require_listable(len(support), "a lower bound on the number of monomials")
    return {exponent: 1 if f.known_set else f.coefficient(exponent) for exponent in support}


def as_fraction(f: Series, field: Any) -> Any:
    """Return the function as an element of the fraction field of a polynomial ring."""
    rays = [] if f.known_finite else denominator_rays(f.terms)
    poles = {line for line in set(map(primitive, rays)) if f.has_pole_along(line)}
    rays = [ray for ray in rays if primitive(ray) in poles]
    if rays:
        reach = [sum(abs(ray[k]) for ray in rays) for k in range(f.variables)]
        size = min(_volume((0,) * f.variables, tuple(reach)), prod(rays.count(ray) + 1 for ray in set(rays)))
        require_listable(size, "a bound on the number of monomials in the denominator")
        f = Series(f.direction, times_binomials(f.terms, rays), finite=True)
    top = monomials_of(f)
    bottom = {term.exponent: term.coefficient for term in unpacked(times_binomials(constant(f.variables, 1), rays))}
    shift = scaled(-1, tuple(map(min, zip(*top, *bottom))))
    numerator, denominator = (
        polynomial(field.ring(), {plus(a, shift): c for a, c in part.items()}) for part in (top, bottom)
    )
    return field(numerator) / field(denominator)


def univariate_fraction(terms: TermSum, field: Any) -> Any:
    """Return a sum of terms in one variable as a fraction. The terms are added over each denominator first."""
    numerators: dict[Matrix, dict[int, Any]] = {}
    (low,), (high,) = terms.exponent_box()
    require_listable(max(high - min(low, 0), sum(ray for (ray,) in denominator_rays(terms))), "a bound on the degree")
    for coefficient, (exponent,), rays in unpacked(terms):
        numerators.setdefault(rays, {})[exponent - min(low, 0)] = sage_rational(coefficient)
    ring = field.ring()
    t = ring.gen()
    fractions = (ring(top) / prod((1 - t**b for (b,) in rays), start=ring.one()) for rays, top in numerators.items())
    return sum(fractions, field.zero()) / t ** -min(low, 0)
