"""Equality and hashes across rings: each side becomes a quotient of sums of terms in which parameters are variables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ..inputs import rational
from ..kernel import TermSum
from .coefficients import POLYNOMIAL_TYPES, ground_ring, monomials_in
from .coercion import ShortRing, all_names, renaming
from .combination import Combination, cleared
from .identity import function_hash, is_zero
from .reading import element
from .series import Series
from .terms import Term, constant, minus, packed

Quotient = tuple[TermSum, TermSum]


def _in_names(f: Series, old: Sequence[str], new: Sequence[str]) -> TermSum:
    return f.terms if tuple(old) == tuple(new) else f.terms.substitute(renaming(old, new))


def _total(quotients: Iterable[Quotient], variables: int) -> Quotient:
    above, below = constant(variables, 0), constant(variables, 1)
    for top, bottom in quotients:
        if minus(bottom, below):
            above, top, below = above.times(bottom), top.times(below), below.times(bottom)
        above = above.plus(top, (1, 1))
    return above, below


def _of_polynomial(p: Any, names: Sequence[str]) -> Quotient:
    size, places = len(names), [names.index(name) for name in p.parent().variable_names()]

    def moved(powers: Sequence[int]) -> tuple[int, ...]:
        exponent = [0] * size
        for place, power in zip(places, powers):
            exponent[place] = power
        return tuple(exponent)

    monomials = monomials_in(p).items()
    if not all_names(p.base_ring()):
        return packed(size, (Term(rational(QQ(c), "a coefficient"), moved(a)) for a, c in monomials)), constant(size, 1)
    parts = ((packed(size, [Term(1, moved(a))]), _quotient(c, names)) for a, c in monomials)
    return _total(((monomial.times(top), bottom) for monomial, (top, bottom) in parts), size)


def _quotient(x: Any, names: Sequence[str]) -> Quotient:
    ring, one = parent(x), constant(len(names), 1)
    if isinstance(x, POLYNOMIAL_TYPES):
        return _of_polynomial(x, names)
    if isinstance(ring, FractionField_generic):
        (a, b), (c, d) = _quotient(x.numerator(), names), _quotient(x.denominator(), names)
        return a.times(d), b.times(c)
    if not isinstance(ring, ShortRing):
        return constant(len(names), rational(x, "the constant")), one
    f = x._function
    if not isinstance(f, Combination):
        return _in_names(f, ring.variable_names(), names), one
    numerators, below = cleared(f.base, [c for c, _ in f.parts])
    parts = zip(numerators, (_in_names(g, ring.variable_names(), names) for _, g in f.parts))
    above, _ = _total(((_quotient(c, names)[0].times(terms), one) for c, terms in parts), len(names))
    return above, _quotient(below, names)[0]


def are_equal(f: Any, other: Any) -> bool | None:
    """Return whether an element equals a rational function over the rationals; ``None`` if the other is not that."""
    if isinstance(other, (int, Integer, Rational, Fraction)):
        return f._equals(element(f.parent(), other)) if other else not f
    ring = parent(other)
    if not (names := all_names(ring)) and not isinstance(ring, ShortRing):
        return None
    ground = ground_ring(ring)
    if not (isinstance(ground, ShortRing) or QQ.has_coerce_map_from(ground)):
        return None
    names = tuple(dict.fromkeys(all_names(f.parent()) + names))
    (a, b), (c, d) = _quotient(f, names), _quotient(other, names)
    return is_zero(minus(a.times(d), b.times(c)))


def hash_of(f: Any) -> int:
    if isinstance(f._function, Series):
        return function_hash(f._function.terms, None, f.parent().variable_names())
    names = all_names(f.parent())
    return function_hash(*_quotient(f, names), names)
