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


def unpacked(terms: TermSum, direction: Matrix = ()) -> Iterator[Term]:
    """Iterate over the terms, written with rays that are positive in the direction."""
    for position in range(len(terms)):
        (top, bottom), exponent, rays = terms.term(position, direction)
        yield Term(top if bottom == 1 else Fraction(top, bottom), exponent, rays)


def constant(variables: int, value: Number) -> TermSum:
    return packed(variables, [Term(value, (0,) * variables)])


def minus(a: TermSum, b: TermSum) -> TermSum:
    return a.plus(b, (-1, 1))


def times_binomials(terms: TermSum, rays: Iterable[Vector]) -> TermSum:
    """Multiply by the ``1 - x^b``, cancelling them against denominators where they stand there."""
    return reduce(TermSum.times_binomial, rays, terms)


def denominator_rays(terms: TermSum) -> list[Vector]:
    """Return the rays of a common denominator, with repetitions."""
    return [ray for ray, times in terms.common_denominator() for _ in range(times)]


class TermSequence(Sequence[Any]):
    """The terms of a function as triples ``(c, u, (b1, ..., bk))``, unpacked one at a time."""

    def __init__(self, terms: TermSum, direction: Matrix) -> None:
        self._terms, self._direction = terms, direction

    def __len__(self) -> int:
        return len(self._terms)

    def __getitem__(self, position: Any) -> Any:
        chosen = range(len(self))[position]
        if isinstance(chosen, range):
            return [self[number] for number in chosen]
        coefficient, exponent, rays = self._terms.term(chosen, self._direction)
        return Rational(coefficient), sage_vector(exponent), tuple(map(sage_vector, rays))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(a == b for a, b in zip(self, other))

    def __reduce__(self) -> tuple[type, tuple[list[Any]]]:
        return list, (list(self),)

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) <= 20 else f"Sequence of {len(self)} terms"
