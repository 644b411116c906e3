"""Questions to a set that is known by its terms alone, answered by halving a box and counting what it holds."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from ..kernel import TermSum
from ..vectors import Matrix, Vector, box, scaled

Box = tuple[Vector, Vector]

_MOST_REMEMBERED = 100_000


def _halves(part: Box) -> tuple[Box, Box]:
    low, high = part
    k = next(k for k in range(len(low)) if low[k] < high[k])
    middle = (low[k] + high[k]) // 2
    return (low, (*high[:k], middle, *high[k + 1 :])), ((*low[:k], middle + 1, *low[k + 1 :]), high)


class WeightedSet:
    """The exponents within a box of a series that has no negative coefficient."""

    def __init__(self, terms: TermSum, direction: Matrix, low: Vector, high: Vector) -> None:
        self._terms, self._direction, self._box = terms, direction, (low, high)
        self._weights: dict[Box, Fraction] = {}

    def _weight_within(self, inequalities: Matrix) -> Fraction:
        return Fraction(*self._terms.total_within(self._direction, inequalities))

    def _weight(self, part: Box) -> Fraction:
        if part not in self._weights:
            if len(self._weights) > _MOST_REMEMBERED:
                self._weights.clear()
            self._weights[part] = self._weight_within(box(*part))
        return self._weights[part]

    def __iter__(self) -> Iterator[Vector]:
        pending = [(self._box, self._weight(self._box))]
        while pending:
            part, weight = pending.pop()
            if weight and part[0] == part[1]:
                yield part[0]
            elif weight:
                lower, upper = _halves(part)
                below = self._weight(lower)
                pending += [(upper, weight - below), (lower, below)]

    def some_point(self) -> Vector | None:
        return next(iter(self), None)

    def random_point(self, random: Random) -> Vector:
        """Return a uniform point; the series must be a set, and not empty."""
        part, rank = self._box, random.randrange(int(self._weight(self._box)))
        while part[0] != part[1]:
            lower, upper = _halves(part)
            below = int(self._weight(lower))
            part, rank = (lower, rank) if rank < below else (upper, rank - below)
        return part[0]

    def least(self, costs: Matrix) -> Vector | None:
        """Return the point whose costs are lexicographically least. The last costs must be the coordinates."""
        if not self._weight(self._box):
            return None
        rows, values = box(*self._box), []
        for cost in costs:
            corners = [sorted((c * low, c * high)) for c, low, high in zip(cost, *self._box)]
            impossible, possible = sum(pair[0] for pair in corners) - 1, sum(pair[1] for pair in corners)
            while possible - impossible > 1:
                middle = (possible + impossible) // 2
                if self._weight_within((*rows, (middle, *scaled(-1, cost)))):
                    possible = middle
                else:
                    impossible = middle
            rows += ((possible, *scaled(-1, cost)), (-possible, *cost))
            values.append(possible)
        return tuple(values[len(costs) - len(self._box[0]) :])
