"""Splitting a piece by a monomial ideal, whose variables are affine forms that are nonnegative on the piece."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from operator import le
from statistics import median_low

from ..vectors import Matrix, Vector, scaled, violation
from .piece import Piece
from .shadows import UNLIMITED, Budget, Obstacle, split_by_shadows

# So few generators are applied one by one. That needs no floors, each of which is one more dimension.
_FEW_HEADS = 60


def _minimal(heads: Iterable[Vector]) -> list[Vector]:
    kept: list[Vector] = []
    for head in sorted(set(heads), key=lambda head: (sum(head), head)):
        if not any(all(map(le, other, head)) for other in kept):
            kept.append(head)
    return kept


def _pivot(heads: list[Vector]) -> tuple[int, int]:
    """Return a variable and an exponent: a pure power, or else the median of the commonest variable."""
    supports = [[k for k, entry in enumerate(head) if entry] for head in heads]
    for head, support in zip(heads, supports):
        if len(support) == 1:
            return support[0], head[support[0]]
    k = Counter(k for support in supports for k in support).most_common(1)[0][0]
    return k, median_low(head[k] for head in heads if head[k])


def _split_into_boxes(base: Piece, forms: Matrix, heads: list[Vector]) -> tuple[list[Piece], list[Piece]]:
    """Halve the range of one form at a time. The heads are measured from the lowest corner of their box."""
    outside: list[Piece] = []
    inside: list[Piece] = []
    # A box is its corner, and its walls by their form and side.
    pending: list[tuple[Vector, dict[tuple[int, bool], Vector], list[Vector]]] = [((0,) * len(forms), {}, heads)]
    while pending:
        corner, walls, heads = pending.pop()
        box = Piece(base.dimension, (*base.inequalities, *walls.values()), (), base.coordinates)
        if box.is_empty():
            continue
        if not heads or not all(map(any, heads)):
            (inside if heads else outside).append(box)
            continue
        k, power = _pivot(heads)
        wall = (forms[k][0] - corner[k] - power, *forms[k][1:])
        above = _minimal((*head[:k], max(0, head[k] - power), *head[k + 1 :]) for head in heads)
        pending.append(((*corner[:k], corner[k] + power, *corner[k + 1 :]), {**walls, (k, True): wall}, above))
        pending.append((corner, {**walls, (k, False): violation(wall)}, [head for head in heads if head[k] < power]))
    return outside, inside


def _as_obstacle(forms: Matrix, family: Piece) -> Obstacle:
    gap = (0,) * (len(forms[0]) - 1)
    rows = [row[:1] + gap + row[1:] for row in family.inequalities]
    rows += [
        (form[0] - head[0], *form[1:], *scaled(-1, head[1:]))
        for form, head in zip(forms, family.coordinates)
        if any(head)
    ]
    return Obstacle(family.dimension, tuple(rows))


def split_by_heads(
    base: Piece, forms: Matrix, binomials: Iterable[Piece], budget: Budget = UNLIMITED
) -> tuple[list[Piece], list[Piece]]:
    """Return the disjoint parts of ``base`` on which no head divides the forms, and those on which one does."""
    heads, obstacles = [], []
    for family in binomials:
        if family.has_at_most(_FEW_HEADS):
            heads += [pair[: len(forms)] for pair in family]
        else:
            obstacles.append(_as_obstacle(forms, family))
    obstacles.sort(key=lambda obstacle: obstacle.hidden)
    boxes, inside = _split_into_boxes(base, forms, heads)
    outside = []
    for box in boxes:
        free, covered = split_by_shadows(box, obstacles, budget) if obstacles else ([box], [])
        outside += free
        inside += covered
    return outside, inside
