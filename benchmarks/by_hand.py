"""A count in plain Python, one variable after another in the order given: the baseline for the recursion."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

Rows = Sequence[Sequence[int]]


class Row(NamedTuple):
    """The constant plus the terms is at least 0; or it is 0."""

    constant: int
    terms: dict[int, int]
    is_equation: bool


def _box(rows: list[Row], size: int) -> list[tuple[int, int]]:
    low, high = [-inf] * size, [inf] * size
    sides = [(row, sign) for row in rows for sign in (1, -1)[: 1 + row.is_equation]]
    while True:
        before = low + high
        for row, sign in sides:
            tops = {j: sign * a * (high[j] if sign * a > 0 else low[j]) for j, a in row.terms.items()}
            endless = [j for j, top in tops.items() if top == inf]
            total = sign * row.constant + sum(top for top in tops.values() if top != inf)
            for j in () if len(endless) > 1 else endless or tops:
                a, others = sign * row.terms[j], total - (0 if endless else tops[j])
                if a > 0:
                    low[j] = max(low[j], -(others // a))
                else:
                    high[j] = min(high[j], others // -a)
        if before == low + high:
            return [(int(a), int(b)) for a, b in zip(low, high)]


def count(inequalities: Rows, equations: Rows) -> int:
    """The system must have a point, and bounds that its rows imply one at a time."""
    size = len(inequalities[0]) - 1
    rows = [
        Row(form[0], {j: a for j, a in enumerate(form[1:]) if a}, forms is equations)
        for forms in (inequalities, equations)
        for form in forms
    ]
    box = _box(rows, size)
    rows = [row for row in rows if len(row.terms) > 1]
    layer: dict[tuple[int, ...], int] = {(): 1}
    live: list[Row] = []
    for j, (low, high) in enumerate(box):
        begun = [row for row in rows if min(row.terms) == j]
        live += begun
        constants = tuple(row.constant for row in begun)
        # Each test is (place, sign, room, slope), and asks that sign * sums[place] + room + slope * x >= 0.
        tests = [
            (place, sign, sum(max(sign * a * end for end in box[k]) for k, a in row.terms.items() if k > j), slope)
            for place, row in enumerate(live)
            for sign in (1, -1)[: 1 + row.is_equation]
            if (slope := sign * row.terms.get(j, 0))
        ]
        staying = [(place, row.terms.get(j, 0)) for place, row in enumerate(live) if max(row.terms) > j]
        following: dict[tuple[int, ...], int] = {}
        for known, ways in layer.items():
            sums, least, most = known + constants, low, high
            for place, sign, room, slope in tests:
                if slope > 0:
                    least = max(least, -((sign * sums[place] + room) // slope))
                else:
                    most = min(most, (sign * sums[place] + room) // -slope)
            for x in range(least, most + 1):
                state = tuple([sums[place] + a * x for place, a in staying])
                following[state] = following.get(state, 0) + ways
        layer, live = following, [live[place] for place, _ in staying]
    return sum(layer.values())
