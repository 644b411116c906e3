"""The expansion of a function of one variable around 0."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from ..inputs import MOST_LISTED, require_listable, sage_rational
from ..vectors import Matrix
from .combination import Function, parts_of
from .identity import is_zero
from .queries import greatest_value
from .series import Series
from .terms import unpacked

_LARGEST_PRECISION = 2**31 - 1


def _expanded(f: Series, end: int, may_cancel: bool = True) -> tuple[int, Any]:
    """Return ``low`` and a polynomial ``p`` for which the series is ``t^low p + O(t^end)``."""
    ring = PolynomialRing(QQ, "t")
    terms = [term for term in unpacked(f.terms) if term.exponent[0] < end]
    low = min((term.exponent[0] for term in terms), default=end)
    if end - low > MOST_LISTED and may_cancel:
        return _expanded_from_afar(f, end)
    require_listable(end - low, "the number of coefficients")
    numerators: dict[Matrix, dict[int, Any]] = defaultdict(lambda: defaultdict(int))
    for coefficient, (exponent,), rays in terms:
        numerators[tuple(ray for ray in rays if ray[0] < end - low)][exponent - low] += sage_rational(coefficient)
    total = ring.zero()
    for rays, above in numerators.items():
        below = ring.one()
        for (step,) in rays:
            below = (below - below.shift(step)).truncate(end - low)
        total += ring(dict(above)).multiplication_trunc(below.inverse_series_trunc(end - low), end - low)
    return low, total


def _expanded_from_afar(f: Series, end: int) -> tuple[int, Any]:
    """Terms that begin far below the precision may cancel there."""
    part = Series((), f.terms.restricted((), [(end - 1, -1)]), finite=True)
    if part.is_zero():
        return end, PolynomialRing(QQ, "t").zero()
    low, high = -greatest_value(part, (-1,)), greatest_value(part, (1,))
    require_listable(high - low + 1, "the number of coefficients")
    # Restricted, the terms begin at the lowest exponent or later.
    return _expanded(Series((), part.terms.restricted((), [(-low, 1)])), high + 1, False)


def valuation(f: Series) -> int:
    """Return the order at 0 of a function that is not zero."""
    low = min(term.exponent[0] for term in unpacked(f.terms))

    def begins_within(length: int) -> bool:
        return not is_zero(f.terms.restricted((), [(low + length - 1, -1)]))

    too_short, enough = 0, 1
    while not begins_within(enough):
        too_short, enough = enough, 2 * enough
    while enough - too_short > 1:
        middle = (too_short + enough) // 2
        too_short, enough = (too_short, middle) if begins_within(middle) else (middle, enough)
    return low + too_short


def power_series(f: Function, base: Any, name: str, precision: int) -> Any:
    """Return the expansion to ``O(t^precision)``: a power series, or a Laurent series if there is a pole at 0."""
    if f.direction and not f.is_finite():
        raise ValueError(f"the ring's direction expands this function in 1/{name}, so it has no series in {name}")
    if abs(precision) > _LARGEST_PRECISION:
        raise ValueError(f"too long to list: Sage's series hold no precision beyond {_LARGEST_PRECISION}")
    ring = LaurentSeriesRing(base, name)
    parts = [(c, *_expanded(g, precision)) for c, g in parts_of(f)]
    lows = [low for _, low, p in parts if p]
    require_listable(max([0, *(low + p.degree() for _, low, p in parts if p)]) - min([0, *lows]), "the degree")
    total = sum((c * ring(p.list(), low) for c, low, p in parts if p), ring.zero()).add_bigoh(precision)
    return total if min(total.valuation(), precision) < 0 else PowerSeriesRing(base, name)(total)
