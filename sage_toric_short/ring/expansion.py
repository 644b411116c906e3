"""Writing a function out as Sage's polynomials and fractions, where that is not too long."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import reduce
from itertools import chain, islice
from math import ceil, prod
from operator import or_
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial_univariate
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..inputs import MOST_LISTED, rational, require_listable, sage_rational
from ..kernel import TermSum
from ..vectors import Matrix, Number, Vector, plus, primitive, scaled
from .coefficients import PLAIN_POLYNOMIAL_RINGS, POLYNOMIAL_TYPES, monomials_in, without_fractions
from .combination import Function, mapped, parts_of
from .poles import cyclotomic_poles, order_at_zero
from .series import Series
from .terms import constant, denominator_rays, times_binomials, unpacked

# Singular's exponents wrap beyond this, and Sage's univariate polynomials are dense.
LARGEST_EXPONENT = 2**15 - 1
_LARGEST_DEGREE = 10**7
# To expand a box of so many points costs less than to find a few of them by counting.
_QUICKLY_EXPANDED = 100_000

Monomials = Mapping[Vector, Number]


def _is_univariate(ring: Any) -> bool:
    return isinstance(ring.zero(), (Polynomial, LaurentPolynomial_univariate))


def _require_held(ring: Any, ranges: Iterable[int]) -> None:
    limit = _LARGEST_DEGREE if _is_univariate(ring) else LARGEST_EXPONENT
    if any(size > limit for size in ranges):
        raise ValueError(f"Sage's polynomials cannot hold these exponents: they range over more than {limit}")


def polynomial(ring: Any, monomials: Mapping[Vector, Any]) -> Any:
    """Return an element of a polynomial or Laurent polynomial ring, unless its exponents would overflow there."""
    _require_held(ring, (max(0, *column) - min(0, *column) for column in zip(*monomials)))
    is_univariate = _is_univariate(ring)
    converted = {a: sage_rational(c) if isinstance(c, Fraction) else c for a, c in monomials.items()}
    return ring({a[0]: c for a, c in converted.items()} if is_univariate else converted)


def checked_polynomial(ring: Any, monomials: Mapping[Vector, Any]) -> Any:
    """Like :func:`polynomial`, for exponents and coefficients that may not fit the ring."""
    if isinstance(ring, PLAIN_POLYNOMIAL_RINGS) and any(entry < 0 for exponent in monomials for entry in exponent):
        raise ValueError("the function has a negative exponent, so it is not a polynomial")
    return polynomial(ring, {exponent: ring.base_ring()(c) for exponent, c in monomials.items()})


def regrouped(f: Function, source: Any, ring: Any) -> Any:
    """Return a function in a tower of polynomial rings that parts its variables and its parameters otherwise."""
    fraction = as_fraction(f, source.fraction_field())
    field = ring.fraction_field()
    variables = ring.gens_dict_recursive()

    def moved(p: Any) -> Any:
        if isinstance(p.parent(), FractionField_generic):
            return moved(p.numerator()) / moved(p.denominator())
        if not isinstance(p, POLYNOMIAL_TYPES):
            return field(p)
        total = field.zero()
        for exponent, c in monomials_in(p).items():
            powers = [(name, k) for name, k in zip(p.parent().variable_names(), exponent) if k]
            if any(name not in variables for name, _ in powers):
                raise TypeError(f"the function has variables that {ring} has not")
            total += moved(c) * prod(field(variables[name]) ** k for name, k in powers)
        return total

    return ring(moved(fraction))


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


def is_small(f: Function, most: int) -> bool:
    """Return whether the numerator over a common denominator lies in a box of so few points."""
    return all(_has_small_box(g, most) for _, g in parts_of(f))


def exponents_of(f: Series) -> Iterable[Vector]:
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


def require_few_monomials(f: Series) -> None:
    """Refuse a finite series that is seen to be too long to list."""
    if f.region is None and (not f.terms.common_denominator() or _volume(*f.window()) <= MOST_LISTED):
        return
    if (region := f.described()) is not None:
        require_listable(region.count(), "the number of monomials")
    else:
        require_listable(_least_support(f), "a lower bound on the number of monomials")


def coefficients_of(f: Function) -> Mapping[Vector, Any]:
    """Return the coefficients of a Laurent polynomial, as Sage's elements."""
    total: dict[Vector, Any] = {}
    for c, g in parts_of(f):
        for exponent, value in monomials_of(g).items():
            total[exponent] = total.get(exponent, 0) + c * sage_rational(value)
    return total


def monomials_of(f: Series) -> Monomials:
    """Return the coefficients of a Laurent polynomial."""
    if f.region is None and not f.terms.common_denominator():
        return {term.exponent: term.coefficient for term in unpacked(f.terms)}
    if not f.is_finite():
        raise ValueError("the series is infinite, so it is not a Laurent polynomial")
    if f.region is None and _has_small_box(f, MOST_LISTED):
        return _expanded_in_one_variable(f.terms)
    require_few_monomials(f)
    if (region := f.described()) is not None:
        return dict.fromkeys(region, 1)
    support = list(islice(f.core, MOST_LISTED + 1))
    require_listable(len(support), "a lower bound on the number of monomials")
    return {exponent: 1 if f.known.is_set else f.coefficient(exponent) for exponent in support}


def _true_denominator(f: Series) -> Counter[Vector]:
    """Return the factors of a common denominator that lie along a true pole."""
    rays = [] if f.known.finite else denominator_rays(f.terms)
    poles = {line for line in set(map(primitive, rays)) if f.has_pole_along(line)}
    return Counter(ray for ray in rays if primitive(ray) in poles)


def as_fraction(f: Function, field: Any) -> Any:
    """Return the function as an element of the fraction field of a polynomial ring."""
    ring = without_fractions(field)
    rays = list(reduce(or_, (_true_denominator(g) for _, g in parts_of(f))).elements())
    if rays:
        reach = [sum(abs(ray[k]) for ray in rays) for k in range(f.variables)]
        _require_held(ring, reach)
        size = min(_volume((0,) * f.variables, tuple(reach)), prod(rays.count(ray) + 1 for ray in set(rays)))
        require_listable(size, "a bound on the number of monomials in the denominator")
        f = mapped(f, lambda g: Series(g.direction, times_binomials(g.terms, rays), finite=True))
    tops = [monomials_of(g) for _, g in parts_of(f)]
    bottom = {term.exponent: term.coefficient for term in unpacked(times_binomials(constant(f.variables, 1), rays))}
    shift = scaled(-1, tuple(map(min, zip(*chain(bottom, *tops)))))
    if not f.variables:
        return field(sum(c * sage_rational(top.get((), 0)) for (c, _), top in zip(parts_of(f), tops)))
    plain = ring if ring.base_ring() is QQ else ring.change_ring(QQ)
    below, *above = (polynomial(plain, {plus(a, shift): c for a, c in part.items()}) for part in (bottom, *tops))
    if plain is ring:
        return field(above[0]) if below == 1 else field(above[0]) / field(below)
    # Cancelled over the rationals: with parameters, Sage's gcd is slow, and in old releases wrong.
    common = reduce(lambda a, b: a.gcd(b), above, below)
    common *= (below // common).lc()
    base = ring.base_ring()
    numerator = sum((base(c) * (p // common).change_ring(base) for (c, _), p in zip(parts_of(f), above)), ring.zero())
    return field._element_class(field, numerator, ring((below // common).change_ring(base)), coerce=False, reduce=False)


def denominator_of(f: Function, ring: Any) -> Any:
    """Return the monic denominator in lowest terms, without the numerator. The variables alone occur in it."""
    parts = [g for _, g in parts_of(f)]
    lowest = tuple(max(order_at_zero(g, k) for g in parts) for k in range(f.variables))
    factors = []
    for (line, order), power in reduce(or_, map(cyclotomic_poles, parts)).items():
        steps = PolynomialRing(QQ, "t").cyclotomic_polynomial(order).dict()
        shift = tuple(max(0, -entry) * max(steps) for entry in line)
        factors += [{plus(shift, line, step): c for step, c in steps.items()}] * power
    degrees = reduce(plus, (tuple(map(max, zip(*factor))) for factor in factors), lowest)
    _require_held(ring, degrees)
    size = min(_volume(lowest, degrees), prod(map(len, factors)))
    require_listable(size, "a bound on the number of monomials in the denominator")
    product = prod((polynomial(ring, factor) for factor in factors), start=polynomial(ring, {lowest: 1}))
    return product if product.lc() == 1 else -product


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
