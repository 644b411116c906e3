"""The ways into a ring: from numbers, polynomials, fractions, text, terms, and the elements of other short rings."""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import Any

from sage.misc.misc_c import balanced_sum
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, parent

from ..inputs import integer_vector, matrix_rows, rational
from ..vectors import Vector, image
from . import parser
from .coefficients import POLYNOMIAL_TYPES, monomials_in, parameter_names, without_fractions
from .coercion import ShortRing, all_names, holds_scalars, renaming
from .combination import Combination, cleared, combined, over_polynomials, parts_of
from .directions import fits
from .queries import depends_on
from .series import Series
from .terms import Term, TermSequence, constant


def _matched_names(ring: Any, source: Any) -> tuple[str, ...]:
    """Return the source's names; as in Sage, the ring's stand for them if they are as many and none is shared."""
    names = source.variable_names()
    by_position = len(names) == ring.ngens() and set(names).isdisjoint(all_names(ring))
    return ring.variable_names() if by_position else names


def _from_terms(ring: Any, terms: Sequence[Term]) -> Any:
    """Return the sum of terms whose coefficients lie in the base ring."""
    if ring.base_ring() is QQ:
        return ring._sum([term._replace(coefficient=rational(term.coefficient, "a coefficient")) for term in terms])
    parts = [(c, ring._sum([Term(1, u, rays)])._function) for c, u, rays in terms]
    return ring.element_class(ring, combined(ring.base_ring(), parts)) if parts else ring._sum([])


def _from_scalar(ring: Any, scalar: Any) -> Any:
    return _from_terms(ring, [Term(scalar, (0,) * ring.ngens())])


def from_polynomial(ring: Any, polynomial: Any, by_position: bool = False) -> Any:
    source, base, ours = polynomial.parent(), ring.base_ring(), ring.variable_names()
    if base is not QQ and holds_scalars(source, base):
        return _from_scalar(ring, base(polynomial))
    names = _matched_names(ring, source) if by_position else source.variable_names()
    places = [names.index(name) if name in names else None for name in ours]
    if names == ours and base is QQ and source.base_ring() is QQ:
        return ring._sum([Term(rational(c, "a coefficient"), a) for a, c in monomials_in(polynomial).items()])
    others = [(k, name) for k, name in enumerate(names) if name not in ours]
    parameters = dict(zip(parameter_names(base), base.gens()))
    is_plain = holds_scalars(source.base_ring(), base)
    terms, summands = [], []
    for powers, coefficient in monomials_in(polynomial).items():
        exponent = tuple(0 if k is None else powers[k] for k in places)
        scalar = coefficient if is_plain else base.one()
        for k, name in others:
            if powers[k] and name not in parameters:
                raise TypeError(f"the polynomial has the variable {name}, which {ring} has not")
            if powers[k]:
                scalar = base(scalar * parameters[name] ** powers[k])
        if is_plain:
            terms.append(Term(scalar, exponent))
        else:
            summands.append(element(ring, coefficient, False) * _from_terms(ring, [Term(scalar, exponent)]))
    return balanced_sum(summands, _from_terms(ring, terms))


def _from_fraction(ring: Any, fraction: Any, by_position: bool) -> Any:
    base = ring.base_ring()
    if base is not QQ and holds_scalars(fraction.parent(), base):
        return _from_scalar(ring, base(fraction))
    wide = ring.change_ring(base.fraction_field())
    above, below = (element(wide, part, by_position) for part in (fraction.numerator(), fraction.denominator()))
    if (inverse := below._short_inverse()) is None:
        raise ValueError("the denominator does not divide a product of binomials 1 - x^b")
    return ring(above * inverse)


def _renamed(ring: Any, names: Sequence[str], f: Series) -> Series:
    """Return a series in the ring's variables, which must hold all that it depends on."""
    matrix = renaming(names, ring.variable_names())
    is_same = tuple(names) == ring.variable_names()
    if is_same and f.direction == ring._direction:
        return f
    keeps_order = not f.direction and not ring._direction and _is_increasing(matrix)
    if not keeps_order and not fits(ring._direction, tuple(image(matrix, ray) for ray in f.growth)):
        raise ValueError("mixed directions: this infinite series has another expansion in the other ring")
    return f.redirected(ring._direction) if is_same else f.embedded(ring._direction, matrix)


def _is_increasing(matrix: Sequence[Vector]) -> bool:
    places = [row.index(1) for row in matrix if 1 in row]
    return places == sorted(places)


def _over_one_denominator(ring: Any, names: Sequence[str], f: Combination) -> Any:
    """Convert a function whose coefficients have a true denominator, which the ring must be able to invert."""
    numerators, below = cleared(f.base, [c for c, _ in f.nonzero_parts])
    inverse = element(ring, below, False)._short_inverse()
    if inverse is None or inverse.parent() is not ring:
        raise ValueError(f"the coefficients have the denominator {below}, which has no inverse in the ring")
    series = (ring.element_class(ring, _renamed(ring, names, g)) for _, g in f.nonzero_parts)
    return inverse * reduce(add, (element(ring, c, False) * g for c, g in zip(numerators, series)))


def _from_short(ring: Any, f: Any, by_position: bool) -> Any:
    source, function, base = f.parent(), f._function, ring.base_ring()
    names = _matched_names(ring, source) if by_position else source.variable_names()
    lacking = [k for k, name in enumerate(names) if name not in ring.variable_names()]
    needed = [names[k] for k in lacking if any(depends_on(g, k) for _, g in parts_of(function))]
    if not set(needed) <= set(parameter_names(base)):
        raise TypeError(f"the variables differ: the function depends on {', '.join(needed)}")
    if needed:
        return element(ring, f.rational_function(), False)
    if isinstance(function, Combination) and not base.has_coerce_map_from(function.base):
        function = function.rational or function
    if isinstance(function, Series):
        return ring.element_class(ring, _renamed(ring, names, function))
    if base.has_coerce_map_from(function.base):
        return ring.element_class(ring, combined(base, ((c, _renamed(ring, names, g)) for c, g in function.parts)))
    polynomials = without_fractions(function.base)
    if polynomials is not function.base:
        if (whole := over_polynomials(function, polynomials)) is None:
            return _over_one_denominator(ring, names, function)
        over_ring = source.change_ring(polynomials)
        return _from_short(ring, over_ring.element_class(over_ring, whole), by_position)
    parts = function.nonzero_parts
    return reduce(add, (element(ring, c, False) * ring.element_class(ring, _renamed(ring, names, g)) for c, g in parts))


def _read_term(ring: Any, triple: Any) -> Term:
    if not isinstance(triple, (list, tuple)) or len(triple) != 3:
        raise TypeError(f"a term is a triple (c, u, (b1, ..., bk)), not {reprlib.repr(triple)}")
    has_parameters = ring.base_ring() is not QQ and all_names(parent(triple[0]))
    return Term(
        ring.base_ring()(triple[0]) if has_parameters else rational(triple[0], "a coefficient"),
        integer_vector(triple[1], "an exponent", ring.ngens()),
        matrix_rows(triple[2], "a denominator", ring.ngens()),
    )


def _from_expression(ring: Any, expression: Any) -> Any:
    text = repr(expression)
    # A constant such as e must not pass for a variable of that name.
    if others := parser.names_in(text) - set(map(str, expression.variables())):
        raise TypeError(f"the expression is not a rational function over QQ: it holds {', '.join(sorted(others))}")
    return parser.parsed(ring, text)


def element(ring: Any, x: Any, by_position: bool = True) -> Any:
    if not isinstance(x, (int, Integer, Rational)):
        if isinstance(x, POLYNOMIAL_TYPES):
            return from_polynomial(ring, x, by_position)
        if isinstance(parent(x), ShortRing):
            return _from_short(ring, x, by_position)
        if isinstance(parent(x), FractionField_generic):
            return _from_fraction(ring, x, by_position)
        if isinstance(x, (list, tuple, TermSequence)):
            return _from_terms(ring, [_read_term(ring, triple) for triple in x])
        if isinstance(x, str):
            return parser.parsed(ring, x)
        if isinstance(x, Expression):
            return _from_expression(ring, x)
    number = rational(x, "the constant")
    return ring._number_class(
        ring, Series(ring._direction, constant(ring.ngens(), number), finite=True, nonnegative=number >= 0)
    )
