"""The true poles of a function, which lie where a variable is 0 or a monomial is a root of unity."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from math import gcd

from sage.arith.misc import divisors, moebius

from ..inputs import require_listable
from ..kernel import TermSum
from ..vectors import Vector, primitive, scaled, unit
from .identity import is_zero
from .knowledge import has_pole_along
from .series import Series
from .terms import Term, denominator_rays, packed, times_binomials, unpacked


def _has_pole_at(terms: TermSum, line: Vector, order: int, beyond: int = 0) -> bool:
    """Return whether there is a pole, of multiplicity beyond some, where ``x^line`` is a root of unity of an order."""
    parallel = [ray for ray in denominator_rays(terms) if primitive(ray) == line]
    # Clear all factors along the line, then put the cyclotomic polynomial of that order back.
    times = sum(gcd(*ray) % order == 0 for ray in parallel) - beyond
    if times <= 0:
        return False
    factors = {sign: [scaled(int(d), line) for d in divisors(order) if moebius(order // d) == sign] for sign in (1, -1)}
    cleared = times_binomials(terms, parallel + factors[-1] * times)
    restored = packed(terms.variables, [Term(1, (0,) * terms.variables, tuple(factors[1] * times))])
    return has_pole_along(cleared.times(restored), line)


def _has_pole_at_zero(f: Series, variable: int, beyond: int = 0) -> bool:
    axis = unit(f.variables, variable)
    below = (-1 - beyond, *scaled(-1, axis))
    if f.region is not None and not f.region.growth:
        return f.region.reaches(below)
    return not is_zero(f.terms.restricted([axis], [below]))


def order_at_zero(f: Series, variable: int) -> int:
    """Return the power of a variable in the denominator."""
    if not _has_pole_at_zero(f, variable):
        return 0
    too_few, enough = 0, -min(term.exponent[variable] for term in unpacked(f.terms, (unit(f.variables, variable),)))
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (middle, enough) if _has_pole_at_zero(f, variable, middle) else (too_few, middle)
    return enough


def cyclotomic_poles(f: Series) -> Counter[tuple[Vector, int]]:
    """Return the power in the denominator of each cyclotomic polynomial of a monomial, by its line and order."""
    poles: Counter[tuple[Vector, int]] = Counter()
    rays = [] if f.is_finite() else denominator_rays(f.terms)
    for line in set(map(primitive, rays)):
        if not f.has_pole_along(line):
            continue
        multiples = {gcd(*ray) for ray in rays if primitive(ray) == line}
        require_listable(max(multiples), "a bound on the degree of the denominator")
        for order in {int(d) for multiple in multiples for d in divisors(multiple)}:
            while _has_pole_at(f.terms, line, order, poles[line, order]):
                poles[line, order] += 1
    return poles


def require_no_pole(f: Series, zeros: Sequence[int], order_on: Callable[[Vector], int | None]) -> None:
    """
    Raise ``ZeroDivisionError`` if a pole holds a point, or all of a set of points, at which some variables are 0.

    Where ``x^ray`` is 1 on them, ``order_on(ray)`` is the order of the primitive monomial, and otherwise ``None``.
    """
    for variable in zeros:
        if _has_pole_at_zero(f, variable):
            raise ZeroDivisionError(f"the function has a pole where variable {variable} is 0")
    if f.known.finite:
        return
    singular = set()
    for ray, _ in f.terms.common_denominator():
        if {ray[k] > 0 for k in zeros if ray[k]} == {True, False}:
            singular.add((primitive(ray), 0))
        elif not any(ray[k] for k in zeros) and (order := order_on(ray)) is not None:
            singular.add((primitive(ray), order))
    for line, order in singular:
        if f.has_pole_along(line) and (not order or _has_pole_at(f.terms, line, order)):
            raise ZeroDivisionError("the function has a pole at this point")
