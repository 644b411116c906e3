"""Questions to a series about its support."""

from __future__ import annotations

from fractions import Fraction

from sage.misc.randstate import current_randstate

from ..kernel import TermSum
from ..vectors import Matrix, Number, Vector, box, identity, image, plus, scaled
from .boolean import require_set
from .directions import is_positive
from .identity import is_zero
from .series import Series
from .terms import Term, denominator_rays, minus, packed, unpacked


def require_finite(f: Series, operation: str) -> None:
    if not f.is_finite():
        raise ValueError(f"{operation} needs a finite set, but this series is infinite")


def _is_visibly_signed(f: Series) -> bool:
    """An infinite series with no negative coefficient gains weight whenever its window widens by a margin."""
    if f.known_set or f.variables > 3 or len(f.terms) > 100:
        return False
    inner, outer = (Fraction(*f.terms.total_within(f.direction, box(*f.window(margins)))) for margins in (1, 3))
    return not 0 < inner < outer


def total(f: Series) -> Number | None:
    """Return the sum of the coefficients; ``None`` if it is infinite."""
    if f.region is not None:
        return f.region.count()
    if f.is_finite():
        return Fraction(*f.terms.value_at_one())
    if _is_visibly_signed(f):
        raise ValueError("the series is infinite and has negative coefficients, so it has no count")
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


def only_exponent(f: Series) -> Vector:
    """If ``f`` is a monomial, its exponents are its derivatives at 1."""
    if f.is_finite() and total(f) == 1:
        if f.region is not None:
            return next(iter(f.region))
        slopes = [f.terms.derivative(k).value_at_one() for k in range(f.variables)]
        exponent = tuple(top for top, _ in slopes)
        if is_zero(minus(f.terms, packed(f.variables, [Term(1, exponent)]))):
            return exponent
    raise ValueError("the function is not a single monomial with coefficient 1")


def random_exponent(f: Series) -> Vector:
    require_finite(f, "random_exponent")
    require_set(f, "random_exponent")
    if f.region.count() == 0 if f.region is not None else f.is_zero():
        raise ValueError("the empty set has no random exponent")
    return f.core.random_point(current_randstate().python_random())
