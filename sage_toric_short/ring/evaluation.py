"""The value of a function at a point, through its removable poles."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from math import gcd, prod
from typing import Any

from sage.arith.misc import divisors, moebius
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element, get_coercion_model

from ..inputs import rational, sage_rational
from ..kernel import TermSum
from ..vectors import Vector, dot, identity, primitive, scaled, unit
from .identity import is_zero
from .series import Series, has_pole_along
from .terms import Term, packed, times_binomials, unpacked

_LARGEST_EXPONENT = 10**7


def _order(value: Any) -> int | None:
    """Return the multiplicative order, if it is finite."""
    if value == 1 or value == -1:
        return 1 if value == 1 else 2
    try:
        return int(value.multiplicative_order())
    except (ArithmeticError, AttributeError, NotImplementedError, TypeError, ValueError):
        return None


class _Point:
    """A point with no zero coordinate."""

    def __init__(self, field: Any, coordinates: Sequence[Any]) -> None:
        self.field = field
        self._coordinates = [(value, _order(value)) for value in coordinates]

    def monomial(self, exponent: Vector) -> Any:
        result = self.field.one()
        for (value, order), power in zip(self._coordinates, exponent):
            if order is None and abs(power) > _LARGEST_EXPONENT:
                raise ValueError(f"the value is too large to write out: it needs {value} to a power beyond 10^7")
            result *= value ** (power % order if order else power)
        return result


def _has_pole_at(terms: TermSum, line: Vector, order: int) -> bool:
    """Return whether there is a pole where ``x^line`` is a root of unity of this order."""
    parallel = [ray for ray, times in terms.common_denominator() if primitive(ray) == line for _ in range(times)]
    # Clear all factors along the line, then put the cyclotomic polynomial of that order back.
    times = sum(gcd(*ray) % order == 0 for ray in parallel)
    factors = {sign: [scaled(int(d), line) for d in divisors(order) if moebius(order // d) == sign] for sign in (1, -1)}
    cleared = times_binomials(terms, parallel + factors[-1] * times)
    restored = packed(terms.variables, [Term(1, (0,) * terms.variables, tuple(factors[1] * times))])
    return has_pole_along(cleared.times(restored), line)


def _require_regular(f: Series, values: Sequence[Any], point: _Point) -> None:
    """Raise ``ZeroDivisionError`` if a pole of the form ``x^b = 1`` passes through the point."""
    zeros = [k for k, value in enumerate(values) if not value]
    singular = set()
    for ray, _ in f.terms.common_denominator():
        if {ray[k] > 0 for k in zeros if ray[k]} == {True, False}:
            singular.add((primitive(ray), 0))
        elif not any(ray[k] for k in zeros) and point.monomial(ray) == 1:
            singular.add((primitive(ray), _order(point.monomial(primitive(ray))) or 0))
    for line, order in singular:
        if f.has_pole_along(line) and (not order or _has_pole_at(f.terms, line, order)):
            raise ZeroDivisionError("the function has a pole at this point")


def _at_zero(terms: TermSum, variable: int) -> TermSum:
    axis = unit(terms.variables, variable)
    if not is_zero(terms.restricted([axis], [(-1, *scaled(-1, axis))])):
        raise ZeroDivisionError(f"the function has a pole where variable {variable} is 0")
    return terms.restricted([axis], [(0, *axis), (0, *scaled(-1, axis))])


def _constant_term(terms: TermSum, point: _Point) -> Any:
    """Return the constant term in ``t`` along the curve ``x = point * exp(slopes * t)``."""
    values = {ray: point.monomial(ray) for ray, _ in terms.common_denominator()}
    singular = [ray for ray, value in values.items() if value == 1]
    if singular and point.field.characteristic():
        raise ValueError("a removable pole can be passed in characteristic 0 only")
    curves = (tuple(base**k for k in range(terms.variables)) for base in count(1))
    slopes = next(curve for curve in curves if all(dot(curve, ray) for ray in singular))
    total = point.field.zero()
    for coefficient, exponent, rays in unpacked(terms):
        scale = sage_rational(coefficient) * point.monomial(exponent) if coefficient != 1 else point.monomial(exponent)
        poles = sum(values[ray] == 1 for ray in rays)
        if not poles:
            total += scale / prod(1 - values[ray] for ray in rays)
            continue
        t = PowerSeriesRing(point.field, "epsilon__").gen()
        series = (dot(slopes, exponent) * t).exp(poles + 1)
        for ray in rays:
            factor = 1 - values[ray] * (dot(slopes, ray) * t).exp(poles + 2)
            series *= ~(factor.shift(-1) if values[ray] == 1 else factor)
        total += scale * series[poles]
    return total


def _field_of(arguments: Sequence[Any]) -> tuple[Any, list[Any]]:
    exact = [
        value
        if isinstance(value, Element) and value.parent().is_exact()
        else sage_rational(rational(value, "the point"))
        for value in arguments
    ]
    parent = get_coercion_model().common_parent(*exact) if exact else QQ
    field = parent if parent.is_field() else parent.fraction_field()
    return field, [field(value) for value in exact]


def value_at(f: Series, arguments: Sequence[Any]) -> Any:
    field, values = _field_of(arguments)
    if all(value == 1 for value in values) and not field.characteristic() and f.is_finite():
        return field(f.region.count() if f.region is not None else sage_rational(Fraction(*f.terms.value_at_one())))
    if not f.known_finite:
        _require_regular(f, values, _Point(field, [value or field.one() for value in values]))
    terms = f.terms
    for variable, value in enumerate(values):
        if not value:
            terms = _at_zero(terms, variable)
    kept = [k for k, value in enumerate(values) if value and value != 1]
    rows = identity(f.variables)
    return _constant_term(terms.substitute([rows[k] for k in kept]), _Point(field, [values[k] for k in kept]))
