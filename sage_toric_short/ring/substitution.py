"""
Putting values for variables and parameters, as in a rational function.

Monomials, their negatives and 0 go into the terms, and the result is short. So does anything short, for a variable that
stands in no denominator. A point of a field is passed to ``evaluation``. For the rest, the fraction is written out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from math import prod
from typing import Any

from sage.misc.misc_c import balanced_sum
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ..vectors import Matrix, Vector, dot, image, primitive, scaled, transposed
from .coefficients import POLYNOMIAL_TYPES, monomials_in, parameter_names
from .coercion import ShortRing, holds_scalars, joined
from .combination import parts_of
from .directions import fits
from .evaluation import NeedsFraction, as_element, at_zero, exact_point, value_at
from .images import substituted_series
from .poles import require_no_pole
from .series import Series
from .terms import Term, packed, times_binomials, unpacked

Values = Mapping[str, Any]

_LARGEST_EXPONENT = 10**7


def _with_signs(f: Series, signs: Vector) -> Series:
    """Negate the variables whose sign is 1. A factor ``1 + x^b`` becomes ``(1 - x^2b) / (1 - x^b)``."""
    groups: dict[Matrix, list[Term]] = defaultdict(list)
    for coefficient, exponent, rays in unpacked(f.terms):
        doubled = tuple(scaled(1 + dot(signs, ray) % 2, ray) for ray in rays)
        odd = tuple(ray for ray in rays if dot(signs, ray) % 2)
        groups[odd].append(Term(-coefficient if dot(signs, exponent) % 2 else coefficient, exponent, doubled))
    sums = (times_binomials(packed(f.variables, terms), odd) for odd, terms in groups.items())
    terms = packed(f.variables, (term for part in sums for term in unpacked(part)))
    return Series(f.direction, terms, finite=f.known.finite)


def _signed_monomial(value: Any) -> tuple[int, Vector] | None:
    """Return the sign and the exponent of an element that is 0, a monomial or the negative of one."""
    if not value:
        return 0, (0,) * value.parent().ngens()
    for sign in 1, -1:
        if (sign * value).is_monomial():
            return sign, tuple(map(int, (sign * value).exponent()))
    return None


def _at_monomials(f: Series, monomials: Sequence[tuple[int, Vector]], ring: Any) -> Any:
    matrix = transposed([exponent for _, exponent in monomials], ring.ngens())
    zeros = [k for k, (sign, _) in enumerate(monomials) if not sign]
    signs = tuple(int(sign < 0) for sign, _ in monomials)

    def order_on(ray: Vector) -> int | None:
        if any(image(matrix, ray)) or dot(signs, ray) % 2:
            return None
        return 1 + dot(signs, primitive(ray)) % 2

    require_no_pole(f, zeros, order_on)
    f = at_zero(f, zeros)
    f = _with_signs(f, signs) if any(signs) else f
    knows_growth = f.region is not None or f.known.finite
    if knows_growth and fits(ring._direction, tuple(image(matrix, ray) for ray in f.growth)):
        return ring.element_class(ring, substituted_series(f, matrix, ring._direction))
    return ring.element_class(ring, Series(ring._direction, f.terms.substitute(matrix)))


def _power(value: Any, exponent: int) -> Any:
    if not value.is_constant():
        return value**exponent
    if abs(exponent) > _LARGEST_EXPONENT:
        raise ValueError(f"the value is too large to write out: it needs {value} to a power beyond 10^7")
    return value._constant() ** exponent


def _short_value(f: Series, values: Sequence[Any], ring: Any) -> Any:
    """The values lie in the ring. It may raise ``NeedsFraction``."""
    found = list(map(_signed_monomial, values))
    monomials = [monomial or (1, (0,) * ring.ngens()) for monomial in found]
    others = [k for k, monomial in enumerate(found) if monomial is None]
    if not others:
        return _at_monomials(f, monomials, ring)
    if any(ray[k] for ray, _ in f.terms.common_denominator() for k in others):
        raise NeedsFraction
    groups: dict[Vector, list[Term]] = defaultdict(list)
    for term in unpacked(f.terms):
        groups[tuple(term.exponent[k] for k in others)].append(term)
    summands = [
        prod(_power(values[k], power) for k, power in zip(others, powers))
        * _at_monomials(Series(f.direction, packed(f.variables, terms), finite=f.known.finite), monomials, ring)
        for powers, terms in groups.items()
    ]
    return balanced_sum(summands, ring.zero())


def _sage_value(p: Any, values: Values) -> Any:
    """Evaluate an element of a tower of Sage's rings, all of whose variables have values."""
    if isinstance(p.parent(), FractionField_generic):
        above, below = _sage_value(p.numerator(), values), _sage_value(p.denominator(), values)
        if below == 0:
            raise ZeroDivisionError("the function has a pole at this point")
        return above / below
    if not isinstance(p, POLYNOMIAL_TYPES):
        return p
    point = [values[name] for name in p.parent().variable_names()]
    if p.base_ring() is QQ and point and not any(isinstance(value.parent(), ShortRing) for value in point):
        try:
            return p(*point)
        except TypeError:
            pass  # as where QQ does not coerce into the values' ring
    summands = [
        _times(_sage_value(c, values), prod((value**k for value, k in zip(point, exponent)), start=1))
        for exponent, c in monomials_in(p).items()
    ]
    return balanced_sum(summands) if summands else 0 * prod(point, start=QQ.one().numerator())


def _times(coefficient: Any, value: Any) -> Any:
    """Multiply, also where only the integers coerce into the value's ring."""
    if coefficient.parent() is not QQ:
        return coefficient * value
    product = coefficient.numerator() * value
    return product if coefficient.denominator() == 1 else product / coefficient.denominator()


def _short_target(ring: Any, values: Values) -> Any:
    """Return the ring of the result, if every value is a scalar or short, and some value is short; else ``None``."""
    rings = [value.parent() for value in values.values()]
    short = list(dict.fromkeys(other for other in rings if isinstance(other, ShortRing)))
    if not short or not all(other in short or holds_scalars(other, ring.base_ring()) for other in rings):
        return None
    target = reduce(lambda a, b: a and joined(a, b), short)
    if target is not None and any(other not in short and not QQ.has_coerce_map_from(other) for other in rings):
        target = joined(target, ring.base_ring())
    if target is None:
        raise TypeError("the values lie in rings of different directions, or in one that inverts another's variable")
    return target


def _by_terms(f: Any, values: Values) -> Any:
    ring = f.parent()
    point = [values[name] for name in ring.variable_names()]
    try:
        scalars = [_sage_value(c, values) for c, _ in parts_of(f._function)]
    except ZeroDivisionError:
        raise NeedsFraction from None  # the poles of the coefficients may cancel
    series = [g for _, g in parts_of(f._function)]
    if (target := _short_target(ring, values)) is not None:
        point = list(map(target, point))
        return balanced_sum([c * _short_value(g, point, target) for c, g in zip(scalars, series)])
    if any(isinstance(value.parent(), ShortRing) for value in values.values()) or not (exact := exact_point(point)):
        raise NeedsFraction
    total = balanced_sum([_times(c, value_at(g, *exact)) for c, g in zip(scalars, series)])
    parameters = [values[name] for name in parameter_names(ring.base_ring())]
    return total + 0 * prod(parameters) if parameters and exact[0] is QQ else total


def at_point(f: Any, point: Sequence[Any]) -> Any:
    """Return the function with a value for each variable."""
    ring = f.parent()
    if ring.base_ring() is QQ and all(isinstance(value, (int, Integer, Rational)) for value in point):
        return value_at(f._function, QQ, list(map(QQ, point)))
    return substituted(f, dict(zip(ring.variable_names(), point)))


def substituted(f: Any, given: Values) -> Any:
    """Return the function with these values for some of its variables and parameters."""
    ring, base = f.parent(), f.base_ring()
    given = {name: as_element(value) for name, value in given.items()}
    parameters = dict(zip(parameter_names(base), base.gens()))
    variables = {name: ring.gen(k) for k, name in enumerate(ring.variable_names()) if name not in given}
    is_short = all(isinstance(v.parent(), ShortRing) or holds_scalars(v.parent(), base) for v in given.values())
    if is_short or not variables:
        try:
            return _by_terms(f, {**parameters, **variables, **given})
        except NeedsFraction:
            pass
    fraction, field = f.rational_function(), ring.fraction_field()
    has_short_value = any(isinstance(value.parent(), ShortRing) for value in given.values())
    if not (is_short and has_short_value):
        variables = {name: x for name, x in zip(ring.variable_names(), field.ring().gens()) if name not in given}
    values = {**parameters, **variables, **given}
    if is_short and has_short_value:
        values = {name: _short_target(ring, values)(value) for name, value in values.items()}
    value = _sage_value(fraction, values)
    return value.parent().fraction_field()(value) if variables and isinstance(value, POLYNOMIAL_TYPES) else value
