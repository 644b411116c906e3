"""The point of a given lexicographic rank in a finite union of pieces. It does not depend on the pieces."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property
from itertools import chain

from .. import kernel
from ..vectors import Vector, identity, scaled, unit, violation
from .piece import Piece

# To list so many points of a piece costs about as much as to halve it.
_LISTED_FOR_EACH_PIECE = 200


class Ranking:
    """A node of a tree of lexicographic halvings, which grows as it is asked and serves all later questions."""

    def __init__(self, points: list[Vector], solids: list[tuple[Piece, int]]) -> None:
        """The points are sorted; each solid comes with its size, which is not 0."""
        inside = sum(size for _, size in solids)
        self._size = len(points) + inside
        self._is_listed = inside <= _LISTED_FOR_EACH_PIECE * len(solids)
        self._points, self._solids = points, solids

    @cached_property
    def _listed(self) -> list[Vector]:
        return sorted(chain(self._points, *(piece for piece, _ in self._solids)))

    @cached_property
    def _halves(self) -> tuple[Ranking, Ranking]:
        variables = len(self._solids[0][0].coordinates)
        upwards = identity(variables)
        downwards = tuple(scaled(-1, row) for row in upwards)
        ends = [[kernel.minimize(piece, costs)[1] for costs in (upwards, downwards)] for piece, _ in self._solids]
        first, last = min(low for low, _ in ends), max(high for _, high in ends)
        # The solids agree in the coordinates before the k-th, so this one inequality parts them lexicographically.
        k = next(k for k in range(variables) if first[k] != last[k])
        middle = (first[k] + last[k]) // 2 + 1
        wall = (-middle, *unit(variables, k))
        lower, upper = [], []
        for (piece, size), (low, high) in zip(self._solids, ends):
            if high[k] < middle:
                lower.append((piece, size))
            elif low[k] >= middle:
                upper.append((piece, size))
            else:
                below = piece.restricted([violation(wall)])
                count = kernel.count(below, 1) or 0
                lower.append((below, count))
                upper.append((piece.restricted([wall]), size - count))
        cut = bisect_left(self._points, (*first[:k], middle))
        return Ranking(self._points[:cut], lower), Ranking(self._points[cut:], upper)

    def point(self, rank: int) -> Vector:
        node = self
        while not node._is_listed:
            lower, upper = node._halves
            node, rank = (lower, rank) if rank < lower._size else (upper, rank - lower._size)
        return node._listed[rank]
