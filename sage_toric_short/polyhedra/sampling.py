"""
Exactly uniform lattice points of a polytope.

They come from the tables of a recursion where those are small. Otherwise the polytope is halved by exact counts until
rejection from a box is quick. The polytope alone decides which, so a seed gives the same points on every run.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from math import prod
from random import Random

from .. import kernel
from ..vectors import Vector, unit, violation
from .piece import Piece
from .points import affordable_states

Sampler = Callable[[Random], Vector]


class Halving:
    """A node of the tree of halvings, which grows as draws reach it and serves all later ones."""

    def __init__(self, polytope: Piece, size: int, threads: int) -> None:
        box = kernel.boxed(polytope)
        assert box is not None and size > 0
        self._box, self._size, self._threads = box, size, threads
        self._widths = [high - low + 1 for low, high in zip(box.low, box.high)]
        # A count costs more as the dimension grows, and a trial hardly does.
        self._fills_box = prod(self._widths) <= size * min(4 ** (len(self._widths) + 3), 10**6)
        self._children: dict[bool, Halving] = {}

    @cached_property
    def _halves(self) -> tuple[Piece, Piece, int]:
        dimension, inequalities, coordinates = self._box.description()
        widest = self._widths.index(max(self._widths))
        upper = (-self._box.low[widest] - self._widths[widest] // 2, *unit(dimension, widest))
        low, high = (Piece(dimension, (*inequalities, row), (), coordinates) for row in (violation(upper), upper))
        return low, high, kernel.count(low, self._threads) or 0

    def _random_half(self, random: Random) -> Halving:
        low, high, low_size = self._halves
        is_low = random.randrange(self._size) < low_size
        if is_low not in self._children:
            half, size = (low, low_size) if is_low else (high, self._size - low_size)
            self._children[is_low] = Halving(half, size, self._threads)
        return self._children[is_low]

    def draw(self, random: Random) -> Vector:
        node = self
        while not node._fills_box:
            node = node._random_half(random)
        return node._box.sample([random.getrandbits(32) for _ in range(8)])


def from_tables(polytope: Piece, most_states: float) -> Sampler | None:
    tables = kernel.unranker(polytope, most_states)
    if tables is None:
        return None
    size = tables.size
    return lambda random: tables.points(random.randrange(size), 1)[0]


def sampler_for(polytope: Piece, size: int, threads: int) -> Sampler:
    """The size must be the number of the polytope's points, and not 0."""
    return from_tables(polytope, affordable_states(polytope)) or Halving(polytope, size, threads).draw
