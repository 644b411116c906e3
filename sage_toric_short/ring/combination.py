"""
Functions over a base ring `K` with parameters, as sums `c_1 f_1 + ... + c_k f_k` of series over the rationals.

The `c_i` in `K` are linearly independent over the rationals. So the sum is zero, or finite, or free of a pole, exactly
if each `f_i` is; every linear operation acts on the `f_i`; and the kernel never meets `K`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, reduce
from typing import Any, Union

from sage.arith.functions import lcm
from sage.rings.rational_field import QQ

from ..inputs import rational, sage_rational
from ..kernel import TermSum
from ..polyhedra.region import Region
from ..polyhedra.shadows import TooManyCuts
from ..vectors import Matrix, Number, Vector
from .coefficients import as_number, without_fractions
from .series import Series
from .terms import Term, unpacked

Part = tuple[Any, Series]


class Combination:
    """There is at least one part, and the coefficients are independent elements of the base ring."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = parts
        self.base = parts[0][0].parent()
        self.variables, self.direction = parts[0][1].variables, parts[0][1].direction

    @cached_property
    def nonzero_parts(self) -> list[Part]:
        return [(c, f) for c, f in self.parts if not f.is_zero()]

    def is_zero(self) -> bool:
        return not self.nonzero_parts

    def is_finite(self) -> bool:
        return all(f.is_finite() for _, f in self.parts)

    @cached_property
    def rational(self) -> Series | None:
        """The same function over the rationals, if its coefficients are rational."""
        zero = zero_series(self.variables, self.direction)
        (_, first), *others = _independent(self.base, [(self.base.one(), zero), *self.nonzero_parts])
        return first if all(f.is_zero() for _, f in others) else None

    @cached_property
    def support(self) -> Series:
        """A series over the rationals that has the same exponents."""
        found = [f for _, f in self.nonzero_parts] or [zero_series(self.variables, self.direction)]
        if len(found) == 1:
            return found[0]
        regions = [f.region for f in found if f.region is not None]
        if len(regions) == len(found):
            try:
                return Series(self.direction, None, reduce(Region.union, regions))
            except TooManyCuts:
                pass
        return reduce(
            Series.plus, (Series(f.direction, f.unsigned, finite=f.is_finite(), nonnegative=True) for f in found)
        )


Function = Union[Series, Combination]


def zero_series(variables: int, direction: Matrix) -> Series:
    return Series(direction, TermSum(variables, ()), finite=True, is_set=True)


def parts_of(f: Function) -> Sequence[Part]:
    return f.parts if isinstance(f, Combination) else [(QQ.one(), f)]


def support_of(f: Function) -> Series:
    return f.support if isinstance(f, Combination) else f


def _is_written_as_zero(f: Series) -> bool:
    return f.known.terms is not None and not f.known.terms


def _sum(multiples: list[tuple[Number, Series]]) -> Series:
    (factor, first), *others = [pair for pair in multiples if not _is_written_as_zero(pair[1])] or multiples
    return reduce(lambda total, pair: total.plus(pair[1], pair[0]), others, first.scaled(factor))


def cleared(base: Any, scalars: Sequence[Any]) -> tuple[list[Any], Any]:
    """Return the numerators of some elements of a base ring over one denominator, and that."""
    polynomials = without_fractions(base)
    if polynomials is base:
        return list(scalars), base.one()
    below = lcm([polynomials.one(), *{c.denominator() for c in scalars}])
    return [c.numerator() * (below // c.denominator()) for c in scalars], below


def _independent(base: Any, parts: Sequence[Part]) -> list[Part]:
    """Return the same sum, with numerators that have different leading monomials. No coefficient may be zero."""
    numerators, below = cleared(base, [c for c, _ in parts])
    pivots: dict[Any, tuple[Any, list[tuple[Number, Series]]]] = {}
    for rest, (_, f) in zip(numerators, parts):
        while rest:
            pivot, multiples = pivots.setdefault(rest.lm(), (rest, []))
            factor = rest.lc() / pivot.lc()
            multiples.append((rational(factor, "a coefficient"), f))
            rest -= factor * pivot
    return [(base(pivot if below == 1 else pivot / below), _sum(multiples)) for pivot, multiples in pivots.values()]


def combined(base: Any, parts: Iterable[Part]) -> Function:
    """Return the sum of at least one part, as a plain series if it is seen to be one."""
    listed = [(base(c), f) for c, f in parts]
    zero = zero_series(listed[0][1].variables, listed[0][1].direction)
    if base is QQ:
        return _sum([(rational(c, "a coefficient"), f) for c, f in listed])
    kept = [(c, f) for c, f in _independent(base, [part for part in listed if part[0]]) if not _is_written_as_zero(f)]
    if len(kept) == 1 and (number := as_number(kept[0][0])) is not None:
        return kept[0][1].scaled(number)
    return Combination(kept) if kept else zero


def mapped(f: Function, operation: Callable[[Series], Series]) -> Function:
    """Apply an operation that is linear over the base ring."""
    return combined(f.base, ((c, operation(g)) for c, g in f.parts)) if isinstance(f, Combination) else operation(f)


def paired(base: Any, f: Function, g: Function, operation: Callable[[Series, Series], Series]) -> Function:
    """Apply a bilinear operation."""
    if isinstance(f, Series) and isinstance(g, Series):
        return operation(f, g)
    return combined(base, ((a * b, operation(p, q)) for a, p in parts_of(f) for b, q in parts_of(g)))


def evaluated(base: Any, f: Function, functional: Callable[[Series], Number]) -> Any:
    """Return the value in the base ring of a linear functional."""
    return sum((c * sage_rational(functional(g)) for c, g in parts_of(f)), base.zero())


def merged_terms(f: Combination) -> list[Term]:
    """Return the terms with their coefficients in the base ring."""
    totals: dict[tuple[Vector, Matrix], Any] = {}
    for c, g in f.parts:
        for factor, exponent, rays in unpacked(g.terms, g.direction):
            totals[exponent, rays] = totals.get((exponent, rays), 0) + c * sage_rational(factor)
    return [Term(c, exponent, rays) for (exponent, rays), c in totals.items()]


def over_polynomials(f: Combination, polynomials: Any) -> Function | None:
    """Return a function over a fraction field as one over its polynomial ring, if it has no denominator there."""
    numerators, below = cleared(f.base, [c for c, _ in f.parts])
    divided = [(above.quo_rem(below), g) for above, (_, g) in zip(numerators, f.parts)]
    if not combined(polynomials, ((remainder, g) for (_, remainder), g in divided)).is_zero():
        return None
    return combined(polynomials, ((quotient, g) for (quotient, _), g in divided))
