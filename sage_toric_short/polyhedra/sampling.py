"""Exactly uniform lattice points of a polytope: halve it by exact counts until rejection from a box is quick."""

from __future__ import annotations

from functools import cached_property
from math import prod
from random import Random

from .. import kernel
from ..vectors import Vector, unit, violation
from .piece import Piece


class Sampler:
    """A node of the tree of halvings, which grows as draws reach it and serves all later ones."""

    def __init__(self, polytope: Piece, size: int) -> None:
        box = kernel.boxed(polytope)
        assert box is not None and size > 0
        self._box, self._size = box, size
        self._widths = [high - low + 1 for low, high in zip(box.low, box.high)]
        # A count costs more as the dimension grows, and a trial hardly does.
        self._fills_box = prod(self._widths) <= size * min(4 ** (len(self._widths) + 3), 10**6)
        self._children: dict[bool, Sampler] = {}

    @cached_property
    def _halves(self) -> tuple[Piece, Piece, int]:
        dimension, inequalities, coordinates = self._box.description()
        widest = self._widths.index(max(self._widths))
        upper = (-self._box.low[widest] - self._widths[widest] // 2, *unit(dimension, widest))
        low, high = (Piece(dimension, (*inequalities, row), (), coordinates) for row in (violation(upper), upper))
        return low, high, kernel.count(low, 1) or 0

    def _random_half(self, random: Random) -> Sampler:
        low, high, low_size = self._halves
        is_low = random.randrange(self._size) < low_size
        if is_low not in self._children:
            self._children[is_low] = Sampler(low, low_size) if is_low else Sampler(high, self._size - low_size)
        return self._children[is_low]

    def draw(self, random: Random) -> Vector:
        node = self
        while not node._fills_box:
            node = node._random_half(random)
        return node._box.sample([random.getrandbits(32) for _ in range(8)])
