"""Questions to a series about its support."""

from __future__ import annotations

from fractions import Fraction

from sage.misc.randstate import current_randstate

from ..kernel import TermSum
from ..vectors import Matrix, Number, Vector, dot, identity, image, plus, scaled, unit
from .boolean import require_set
from .directions import is_positive
from .identity import is_zero
from .series import Series
from .terms import Term, denominator_rays, minus, packed, unpacked


def require_finite(f: Series, operation: str) -> None:
    if not f.is_finite():
        raise ValueError(f"{operation} needs a finite set, but this series is infinite")


def total(f: Series) -> Number | None:
    """Return the sum of the coefficients; ``None`` if it is infinite."""
    if f.region is not None:
        return f.region.count()
    if f.is_finite():
        return Fraction(*f.terms.value_at_one())
    return None


def _least_of_quotient(numerator: TermSum, rays: list[Vector], costs: Matrix) -> Vector:
    """The least exponent of a product is the sum of the least exponents of its factors."""
    least = min((term.exponent for term in unpacked(numerator)), key=lambda exponent: image(costs, exponent))
    for ray in rays:
        if not is_positive(costs, ray):
            least = plus(least, ray, -1)
    return least


def leading_exponent(f: Series, order: Matrix) -> Vector:
    require_finite(f, "leading_exponent")
    costs = tuple(scaled(-1, row) for row in order) + identity(f.variables)
    numerator = f.terms.short_numerator() if f.region is None else None
    point = _least_of_quotient(numerator, denominator_rays(f.terms), costs) if numerator else f.core.least(costs)
    if point is None:
        raise ValueError("the empty set has no leading exponent")
    return point


def greatest_value(f: Series, form: Vector) -> int:
    """Return the maximum of a linear form on the support, which must be finite and not empty."""
    return dot(form, leading_exponent(f, (form,)))


def depends_on(f: Series, variable: int) -> bool:
    if f.region is None:
        return not is_zero(f.terms.derivative(variable))
    return f.region.goes_below_zero(variable) or f.region.reaches((-1, *unit(f.variables, variable)))


def monomial_exponent(f: Series | None) -> Vector | None:
    """Return ``a`` if the series is ``x^a``. Then its exponents are its derivatives at 1."""
    if f is None:
        return None
    if f.region is None and not f.terms.common_denominator():
        return f.written_exponent()
    if not f.is_finite() or total(f) != 1:
        return None
    if f.region is not None:
        return next(iter(f.region))
    exponent = tuple(f.terms.derivative(k).value_at_one()[0] for k in range(f.variables))
    return exponent if is_zero(minus(f.terms, packed(f.variables, [Term(1, exponent)]))) else None


def random_exponent(f: Series) -> Vector:
    require_finite(f, "random_exponent")
    require_set(f, "random_exponent")
    if f.region.count() == 0 if f.region is not None else f.is_zero():
        raise ValueError("the empty set has no random exponent")
    return f.core.random_point(current_randstate().python_random())
