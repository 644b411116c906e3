"""Sums of terms as the kernel holds them: making them, and reading them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

from sage.rings.rational import Rational

from ..inputs import sage_vector
from ..kernel import TermSum
from ..vectors import Matrix, Number, Vector


class Term(NamedTuple):
    """The term ``coefficient * x^exponent / prod(1 - x^b for b in rays)``."""

    coefficient: Number
    exponent: Vector
    rays: Matrix = ()


def packed(variables: int, terms: Iterable[Term]) -> TermSum:
    return TermSum(variables, (((c.numerator, c.denominator), u, rays) for c, u, rays in terms))


def term_at(terms: TermSum, position: int, direction: Matrix = ()) -> Term:
    (top, bottom), exponent, rays = terms.term(position, direction)
    return Term(top if bottom == 1 else Fraction(top, bottom), exponent, rays)


def unpacked(terms: TermSum, direction: Matrix = ()) -> Iterator[Term]:
    """Iterate over the terms, written with rays that are positive in the direction."""
    return (term_at(terms, position, direction) for position in range(len(terms)))


def constant(variables: int, value: Number) -> TermSum:
    return TermSum(variables, [((value.numerator, value.denominator), (0,) * variables, ())])


def minus(a: TermSum, b: TermSum) -> TermSum:
    return a.plus(b, (-1, 1))


def times_binomials(terms: TermSum, rays: Iterable[Vector]) -> TermSum:
    """Multiply by the ``1 - x^b``, cancelling them against denominators where they stand there."""
    return reduce(TermSum.times_binomial, rays, terms)


def denominator_rays(terms: TermSum) -> list[Vector]:
    """Return the rays of a common denominator, with repetitions."""
    return [ray for ray, times in terms.common_denominator() for _ in range(times)]


def sage_term(term: Term) -> tuple[Any, Any, tuple[Any, ...]]:
    return term.coefficient, sage_vector(term.exponent), tuple(map(sage_vector, term.rays))


class TermSequence(Sequence[Any]):
    """The terms of a function as triples ``(c, u, (b1, ..., bk))``, unpacked one at a time."""

    def __init__(self, terms: TermSum, direction: Matrix, base: Any) -> None:
        self._terms, self._direction, self._base = terms, direction, base

    def __len__(self) -> int:
        return len(self._terms)

    def __getitem__(self, position: Any) -> Any:
        chosen = range(len(self))[position]
        if isinstance(chosen, range):
            return [self[number] for number in chosen]
        coefficient, exponent, rays = self._terms.term(chosen, self._direction)
        return sage_term(Term(self._base(Rational(coefficient)), exponent, rays))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(a == b for a, b in zip(self, other))

    def __reduce__(self) -> tuple[type, tuple[list[Any]]]:
        return list, (list(self),)

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) <= 20 else f"Sequence of {len(self)} terms"
