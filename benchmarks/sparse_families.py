"""Systems with many variables and few or short rows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, product
from random import Random
from typing import Any, NamedTuple


class Rows(NamedTuple):
    inequalities: list[list[int]]
    equations: list[list[int]]

    def shuffled(self) -> Rows:
        order = list(range(1, len(self.inequalities[0])))
        Random(0).shuffle(order)
        return Rows(*([[row[k] for k in (0, *order)] for row in rows] for rows in self))


def _rows(names: Sequence[Any], inequalities: Iterable[Any], equations: Iterable[Any] = ()) -> Rows:
    """A row is its constant, and its coefficients by the names of their variables."""
    kinds = inequalities, equations
    return Rows(*([[b, *(terms.get(name, 0) for name in names)] for b, terms in rows] for rows in kinds))


def _between(names: Iterable[Any], low: int, high: int | None) -> list[Any]:
    return [row for name in names for row in [(-low, {name: 1}), (high, {name: -1})][: 1 + (high is not None)]]


def knapsack(weights: Sequence[int], total: int, low: int = 0, high: int | None = None, *, exact: bool = True) -> Rows:
    names, row = range(len(weights)), (total, {k: -a for k, a in enumerate(weights)})
    return _rows(names, _between(names, low, high) + [row] * (not exact), [row] * exact)


def box(widths: Sequence[int]) -> Rows:
    return _rows(range(len(widths)), [row for k, width in enumerate(widths) for row in _between([k], 0, width)])


def tables(row_sums: Sequence[int], column_sums: Sequence[int], most: int | None = None) -> Rows:
    cells = list(product(range(len(row_sums)), range(len(column_sums))))
    margins = [
        (-total, {cell: 1 for cell in cells if cell[axis] == k})
        for axis, sums in enumerate((row_sums, column_sums))
        for k, total in enumerate(sums)
    ]
    return _rows(cells, _between(cells, 0, most), margins)


def plane_partitions(rows: int, columns: int, height: int) -> Rows:
    cells = list(product(range(rows), range(columns)))
    steps = [(0, {(i, j): -1, q: 1}) for i, j in cells for q in ((i + 1, j), (i, j + 1)) if q in cells]
    return _rows(cells, _between(cells, 0, height) + steps)


def zigzag(length: int, height: int) -> Rows:
    steps = [(0, {k: (-1) ** k, k + 1: -((-1) ** k)}) for k in range(length - 1)]
    return _rows(range(length), _between(range(length), 0, height) + steps)


def stable_sets(cycle: int, dilation: int) -> Rows:
    edges = [(dilation, {k: -1, (k + 1) % cycle: -1}) for k in range(cycle)]
    return _rows(range(cycle), _between(range(cycle), 0, None) + edges)


def patterns(top: Sequence[int], content: Sequence[int] = ()) -> Rows:
    """Gelfand-Tsetlin patterns under a top row. With a content, they are counted by a Kostka number."""
    size = len(top) - 1
    cells = [(i, j) for i in range(size) for j in range(i + 1)]
    steps = [
        (sign * top[k], {(i, j): -sign}) if i + 1 == size else (0, {(i + 1, k): sign, (i, j): -sign})
        for i, j in cells
        for k, sign in ((j, 1), (j + 1, -1))
    ]
    sums = [(-sum(content[: i + 1]), {(i, j): 1 for j in range(i + 1)}) for i in range(size) if content]
    return _rows(cells, steps, sums)


def kostant(weight: Sequence[int]) -> Rows:
    """Sums of positive roots of type A; the weight is in the basis of the simple roots."""
    roots = list(combinations(range(len(weight) + 1), 2))
    sums = [(-entry, {(i, j): 1 for i, j in roots if i <= k < j}) for k, entry in enumerate(weight)]
    return _rows(roots, _between(roots, 0, None), sums)


def counts() -> dict[str, Rows]:
    random = Random(0)
    coins, items = ([random.randint(1, most) for _ in range(40)] for most in (200, 100))
    orders = [random.randint(20, 50) for _ in range(20)]
    return {
        "partitions of 100": knapsack(range(100, 0, -1), 100),
        "40 coins, total 3000": knapsack(coins, 3000),
        "400 in distinct parts up to 80": knapsack(range(80, 0, -1), 400, high=1),
        "0/1 knapsack, 40 items": knapsack(items, 1000, high=1, exact=False),
        "30 dice, total 105": knapsack([1] * 30, 105, 1, 6),
        "20×2 tables": tables(orders, [300, sum(orders) - 300]),
        "15×3 tables": tables([4] * 15, [20] * 3),
        "7×7 tables, margins 2": tables([2] * 7, [2] * 7),
        "6×6 tables, margins 4": tables([4] * 6, [4] * 6),
        "7×7 0/1 tables, margins 3": tables([3] * 7, [3] * 7, 1),
        "a Kostka number, 10 rows": patterns([8, 7, 5, 4, 3, 2, 1, 0, 0, 0], [3] * 10),
        "plane partitions in 8×5×6": plane_partitions(8, 5, 6),
        "zigzags of length 40, up to 60": zigzag(40, 60),
        "stable sets of a 45-cycle, ×12": stable_sets(45, 12),
        "Kostant's function of A9": kostant([1, 2, 3, 4, 4, 4, 3, 2, 1]),
    }


def huge_counts() -> dict[str, Rows]:
    random = Random(0)
    return {
        "a box in dimension 40": box([random.randrange(10**9) for _ in range(40)]),
        "60 dice with 10^9 sides": knapsack([1] * 60, 3 * 10**10 + 7, 1, 10**9),
        "partitions of 10^18 in parts up to 30": knapsack(range(1, 31), 10**18),
        "partitions of 2000": knapsack(range(1, 2001), 2000),
        "40 coins, total 10^6": knapsack([random.randint(1, 10**4) for _ in range(40)], 10**6),
        "7×7 tables, margins 7": tables([7] * 7, [7] * 7),
        "12×12 0/1 tables, margins 2": tables([2] * 12, [2] * 12, 1),
        "plane partitions in 8×8×8": plane_partitions(8, 8, 8),
    }


def series() -> dict[str, Rows]:
    return {
        "hypersimplex, 8 of 16": knapsack([1] * 16, 8, high=1),
        "order polytope of a 4×5 grid": plane_partitions(4, 5, 1),
        "order polytope of a zigzag of 16": zigzag(16, 1),
        "patterns under (5, 4, 3, 2, 1, 0)": patterns([5, 4, 3, 2, 1, 0]),
        "stable sets of a 13-cycle": stable_sets(13, 1),
        "cube in dimension 30": box([1] * 30),
    }
