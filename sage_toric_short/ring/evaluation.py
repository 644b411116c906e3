"""The value of a function at a point, through its removable poles."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, islice
from math import gcd, prod
from typing import Any

from sage.arith.misc import divisors
from sage.rings.integer import Integer
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element, get_coercion_model

from ..inputs import rational, sage_rational
from ..kernel import TermSum
from ..vectors import Number, Vector, as_inequalities, dot, primitive, unit
from .coefficients import ground_ring
from .poles import require_no_pole
from .queries import total
from .series import Series
from .terms import unpacked

_LARGEST_EXPONENT = 10**7
_HIGHEST_POLE = 1000


class NeedsFraction(Exception):
    """The terms do not give the value at this point, but the function in lowest terms may."""


def _order(value: Any) -> int | None:
    """Return the multiplicative order, if it is finite."""
    if value == 1 or value == -1:
        return 1 if value == 1 else 2
    if value.parent() is QQ:
        return None
    ground = ground_ring(value.parent())
    try:
        return int(ground(value).multiplicative_order())
    except (ArithmeticError, AttributeError, NotImplementedError, TypeError, ValueError):
        return None


class _Point:
    """A point with no zero coordinate."""

    def __init__(self, field: Any, coordinates: Sequence[Any]) -> None:
        self.field = field
        self._coordinates = [(value, _order(value)) for value in coordinates]

    def scalar(self, number: Number) -> Any:
        if number.denominator == 1:
            return self.field(Integer(number.numerator))
        below = self.field(Integer(number.denominator))
        if not below:
            raise NeedsFraction
        return self.field(Integer(number.numerator)) / below

    def order_on(self, ray: Vector) -> int | None:
        """Return the order of the primitive monomial along a ray, if the ray's own monomial is 1 here."""
        if self.monomial(ray) != 1:
            return None
        root = self.monomial(primitive(ray))
        if self.field.characteristic():
            raise NeedsFraction
        return _order(root) or next(int(d) for d in divisors(gcd(*ray)) if root**d == 1)

    def monomial(self, exponent: Vector) -> Any:
        result = self.field.one()
        for (value, order), power in zip(self._coordinates, exponent):
            if order is None and abs(power) > _LARGEST_EXPONENT:
                raise ValueError(f"the value is too large to write out: it needs {value!s} to a power beyond 10^7")
            result *= value ** (power % order if order else power)
        return result


def at_zero(f: Series, variables: Sequence[int]) -> Series:
    """Set some variables to 0, where the function has no pole."""
    for variable in variables:
        axis = unit(f.variables, variable)
        if f.region is not None and not f.region.growth:
            f = Series.of_region(f.direction, f.region.restricted((), ((0, *axis),)))
        else:
            f = Series(f.direction, f.terms.restricted([axis], as_inequalities([(0, *axis)])), finite=f.known.finite)
    return f


def _vanishing_order(slope: int, characteristic: int) -> int:
    """Return the order of ``(1 + t)^slope - 1`` at 0."""
    return characteristic ** int(Integer(slope).valuation(characteristic)) if characteristic else 1


def _curve(variables: int, singular: list[Vector], characteristic: int) -> Vector:
    """Return slopes on which no singular ray vanishes, and with which the terms' poles have a low order."""
    curves = (tuple(base**k for k in range(variables)) for base in count(1))
    usable = (curve for curve in curves if all(dot(curve, ray) for ray in singular))

    def worst(curve: Vector) -> int:
        return max((_vanishing_order(dot(curve, ray), characteristic) for ray in singular), default=0)

    best = min(islice(usable, 20 if characteristic else 1), key=worst)
    if worst(best) > _HIGHEST_POLE:
        raise NeedsFraction
    return best


def _constant_term(terms: TermSum, point: _Point) -> Any:
    """Return the constant term in ``t`` along the curve ``x = point * (1 + t)^slopes``."""
    field, characteristic = point.field, int(point.field.characteristic())
    values = {ray: point.monomial(ray) for ray, _ in terms.common_denominator()}
    slopes = _curve(terms.variables, [ray for ray, value in values.items() if value == 1], characteristic)

    def along(exponent: Vector, precision: int) -> Any:
        slope = Integer(dot(slopes, exponent))
        return PowerSeriesRing(field, "epsilon__")([slope.binomial(k) for k in range(precision)], precision)

    result = field.zero()
    for coefficient, exponent, rays in unpacked(terms):
        scale = point.scalar(coefficient) * point.monomial(exponent)
        orders = [_vanishing_order(dot(slopes, ray), characteristic) if values[ray] == 1 else 0 for ray in rays]
        if not (poles := sum(orders)):
            result += scale / prod(1 - values[ray] for ray in rays)
            continue
        series = along(exponent, poles + 1)
        for ray, order in zip(rays, orders):
            series *= ~(1 - values[ray] * along(ray, poles + order + 1)).shift(-order)
        result += scale * series[poles]
    return result


def exact_point(arguments: Sequence[Any]) -> tuple[Any, list[Any]] | None:
    """Return a field that holds the values, and them in it; ``None`` unless they lie in an exact domain."""
    values = [as_element(value) for value in arguments]
    parent = get_coercion_model().common_parent(*values) if values else QQ
    try:
        field = parent.fraction_field() if parent.is_exact() else None
    except (AttributeError, NotImplementedError, TypeError):
        return None
    return None if field is None else (field, [field(value) for value in values])


def as_element(value: Any) -> Any:
    """Return one of Sage's elements as it is, and a number as a rational; a float must be whole."""
    if isinstance(value, Element) and not isinstance(value, (Integer, float)):
        parent = value.parent()
        if parent.is_exact() or not getattr(parent, "_is_numerical", bool)():
            return value
    return sage_rational(rational(value, "the point"))


def value_at(f: Series, field: Any, values: Sequence[Any]) -> Any:
    """Return the value at a point of a field. It may raise ``NeedsFraction``."""
    point = _Point(field, [value or field.one() for value in values])
    if all(value == 1 for value in values) and f.is_finite():
        return point.scalar(total(f) or 0)
    zeros = [k for k, value in enumerate(values) if not value]
    require_no_pole(f, zeros, point.order_on)
    # The kernel sets variables to 1 far faster, but its coefficients may have the characteristic in a denominator.
    kept = [k for k, value in enumerate(values) if value and (value != 1 or field.characteristic())]
    terms = at_zero(f, zeros).terms.substitute([unit(f.variables, k) for k in kept])
    return _constant_term(terms, _Point(field, [values[k] for k in kept]))
