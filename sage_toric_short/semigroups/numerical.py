"""
The sets that an Apery set gives: itself, the semigroup, and its gaps. All of them are scaled by a common divisor.

They count, test and draw through the Apery set, and so alike whichever method found that. Their pieces are written
only for the rest of the calculus.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from math import inf
from random import Random
from typing import Any

from ..kernel import TermSum
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..ring.element import ShortRationalFunction
from ..ring.images import direction_for
from ..ring.parent import ShortRationalFunctionRing, element_of_region
from ..ring.series import Series
from ..ring.terms import Term, minus, packed
from ..toric.bases import FEW_ELEMENTS
from ..vectors import Matrix, Vector
from .apery import Apery


class _OfApery(Region):
    def __init__(self, apery: Apery, divisor: int = 1) -> None:
        super().__init__(1, (), inf)
        del self.pieces
        self._apery, self._divisor = apery, divisor
        self.has_pieces = apery.modulus <= FEW_ELEMENTS

    def _unscaled_pieces(self) -> Iterable[Piece]:
        raise NotImplementedError

    def _holds(self, number: int) -> bool:
        raise NotImplementedError

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:  # type: ignore[override]
        return tuple(piece.mapped([(0, self._divisor)]) for piece in self._unscaled_pieces())

    @cached_property
    def growth(self) -> Matrix:
        return ((1,),) if self.count() is None else ()

    def known_count(self) -> int | None:
        return self.count()

    def __contains__(self, point: Vector) -> bool:
        return not point[0] % self._divisor and self._holds(point[0] // self._divisor)

    def _shifted(self, rows: Matrix, sign: int) -> Iterator[Piece]:
        """Return the ``w + sign * k * modulus`` for which ``(1, w, k)`` satisfies the rows."""
        for piece in self._apery.region.pieces:
            padded = tuple((*row, 0) for row in piece.inequalities)
            forms = (*piece.coordinates[0], 0), (0,) * (piece.dimension + 1) + (1,)
            pairs = Piece(piece.dimension + 1, padded, (), forms)
            yield pairs.restricted(rows).mapped([(0, 1, sign * self._apery.modulus)])

    def _terms(self) -> TermSum | None:
        return None

    def element(self, ring: Any = None) -> ShortRationalFunction:
        if (size := self.count()) is not None and size <= FEW_ELEMENTS:
            return element_of_region(Region(1, map(Piece.at, sorted(self))), ring)

        def make(wanted: Matrix | None) -> Series:
            return Series(direction_for(self.growth, wanted, "the set holds a line"), self._terms(), self)

        return ShortRationalFunctionRing._wrap(ring, 1, make)


class LeastMembers(_OfApery):
    def _unscaled_pieces(self) -> Iterable[Piece]:
        return self._apery.region.pieces

    def _holds(self, number: int) -> bool:
        return self._apery.least(number % self._apery.modulus) == number

    def count(self) -> int:
        return self._apery.modulus

    def __iter__(self) -> Iterator[Vector]:
        return ((self._divisor * number,) for number in self._apery)

    def random_point(self, random: Random) -> Vector:
        return (self._divisor * self._apery.least(random.randrange(self._apery.modulus)),)


class Members(_OfApery):
    def _unscaled_pieces(self) -> Iterable[Piece]:
        return self._shifted(((0, 0, 1),), 1)

    def _holds(self, number: int) -> bool:
        return self._apery.holds(number)

    def count(self) -> None:
        return None


class Gaps(_OfApery):
    def _unscaled_pieces(self) -> Iterable[Piece]:
        return self._shifted(((-1, 0, 1), (0, 1, -self._apery.modulus)), -1)

    def _terms(self) -> TermSum | None:
        if (apery := self._apery.terms) is None:
            return None
        integers, multiples = (packed(1, [Term(1, (0,), ((step,),))]) for step in (1, self._apery.modulus))
        return minus(integers, apery.times(multiples)).substitute([(self._divisor,)])

    def _holds(self, number: int) -> bool:
        return number > 0 and not self._apery.holds(number)

    def count(self) -> int:
        return self._apery.genus

    def __iter__(self) -> Iterator[Vector]:
        modulus = self._apery.modulus
        return ((self._divisor * gap,) for least in self._apery for gap in range(least % modulus, least, modulus))

    def random_point(self, random: Random) -> Vector:
        """Of two numbers that add up to the Frobenius number, one is a gap. So a try succeeds half of the time."""
        while not self._holds(number := random.randint(1, self._apery.largest - self._apery.modulus)):
            pass
        return (self._divisor * number,)
