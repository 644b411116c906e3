"""A picture of an initial ideal in two of its variables."""

from __future__ import annotations

from typing import Any

from ..polyhedra.region import Region
from ..ring.pictures import BLUE, settings
from ..vectors import Vector, at_most, scaled, unit

_MOST_STEPS = 200


def _corners(heads: Region, across: int, up: int) -> tuple[list[tuple[int, int]], bool]:
    """Return minimal generators from left to right, and whether they are all; if not, they are evenly spread."""
    x, y = unit(heads.variables, across), unit(heads.variables, up)
    first, last = heads.least((x, y)), heads.least((y, x))
    if first is None or last is None:
        return [], True
    left, width = first[across], last[across] - first[across]
    steps = min(width, _MOST_STEPS)
    bounds = (left + width * k // (steps or 1) for k in range(steps + 1))
    lowest = (heads.restricted(((bound, *scaled(-1, x)),)).least((y, x)) for bound in bounds)
    return sorted({(head[across], head[up]) for head in lowest if head is not None}), width <= _MOST_STEPS


def plot_staircase(basis: Region, names: tuple[str, ...], across: int, up: int, others: Vector) -> Any:
    from sage.plot.point import point2d
    from sage.plot.polygon import polygon2d

    padding = (0,) * len(names)
    bounds = tuple(row + padding for k, row in enumerate(at_most(others)) if k not in (across, up))
    corners, are_all = _corners(basis.restricted(bounds), across, up)
    ends = [max(4, max(side) + 2 + max(side) // 6) for side in zip(*corners)] or [4, 4]
    powers = [int(end.bit_length() * 0.30103) - 1 if end > 10**6 else 0 for end in ends]
    labels = [f"exponent of {names[k]}{f' / 10^{power}' * bool(power)}" for k, power in zip((across, up), powers)]

    def at(a: int, b: int) -> tuple[float, float]:
        return a / 10 ** powers[0], b / 10 ** powers[1]

    right, top = at(*ends)
    picture = settings(xmin=0, ymin=0, xmax=right, ymax=top, axes_labels=labels)
    if corners:
        heights = [ends[1], *(b for _, b in corners)]
        outline = [at(a, b) for k, (a, _) in enumerate(corners) for b in heights[k : k + 2]]
        picture += polygon2d(
            [*outline, at(ends[0], heights[-1]), at(*ends)], color=BLUE, alpha=0.25, aspect_ratio="automatic"
        )
    if corners and are_all:
        picture += point2d([at(*corner) for corner in corners], color=BLUE, size=30, zorder=3)
    return picture
