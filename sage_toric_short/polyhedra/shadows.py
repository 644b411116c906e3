"""
Removing from a piece the points ``z`` for which some integer ``t`` satisfies a system in ``(z, t)``.

The shadow of the system is not a polyhedron. But around any one solution, ``t`` can be written with floors of affine
forms in ``z``, and then the system says which ``z`` that formula serves. So: find a solution, cut away what its formula
covers, and repeat. The number of formulas depends on the number of rows alone if ``t`` has one free variable, or if
the variables can be eliminated through coefficients 1. Otherwise it grows with the coefficients.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd, inf
from typing import NamedTuple

from .. import kernel
from ..vectors import Matrix, Vector, dot, identity, image, scaled, unit
from .floors import Floors, Form, added, form_of, violated
from .piece import Piece


class TooManyCuts(Exception):
    """A shadow needs more formulas than the caller allows."""


class Budget(NamedTuple):
    """How often one obstacle may cut on the way to one part, and how many floors a part may need."""

    cuts: float = inf
    floors: float = inf


UNLIMITED = Budget()


class Obstacle(NamedTuple):
    """Inequalities in ``(1, z, t)``, where ``t`` has ``hidden`` entries."""

    hidden: int
    inequalities: Matrix


class _Row(NamedTuple):
    known: Form
    hidden: Vector


def _pinning_row(rows: Sequence[_Row]) -> _Row | None:
    """Return a side of a slab so thin that it determines a form in ``t``."""
    pinning = []
    by_hidden: dict[Vector, list[_Row]] = {}
    for row in rows:
        by_hidden.setdefault(row.hidden, []).append(row)
        for other in by_hidden.get(scaled(-1, row.hidden), ()):
            width = added(row.known, other.known)
            if set(width) <= {0} and width.get(0, 0) < gcd(*row.hidden):
                pinning.append(row)
    return min(pinning, key=lambda row: gcd(*row.hidden), default=None)


def _next_elimination(rows: Sequence[_Row], floors: Floors) -> tuple[_Row | None, Vector]:
    """Return a step in ``t``, and the row that first stops it; ``None`` if nothing does."""
    size = len(rows[0].hidden)
    if row := _pinning_row(rows):
        step = kernel.split_lattice([row.hidden], size)[1][0]
        return row, step if dot(row.hidden, step) < 0 else scaled(-1, step)
    choices = []
    for position in range(size):
        for sign in (1, -1):
            step = scaled(sign, unit(size, position))
            stops = [row for row in rows if row.hidden[position] * sign < 0]
            if not stops:
                if any(row.hidden[position] for row in rows):
                    return None, step
                continue
            row = min(stops, key=lambda row: floors.value(row.known) // abs(row.hidden[position]))
            rate = abs(row.hidden[position])
            choices.append(((rate // gcd(*row.hidden), rate > 1, len(stops)), row, step))
    return min(choices, key=lambda choice: choice[0])[1:]


def _shadow_around(obstacle: Obstacle, solution: Vector, floors: Floors) -> list[Form]:
    """Return conditions on ``z`` that hold at the solution, and under which there is a ``t``."""
    known = floors.variables + 1
    floors.move_to(solution[: known - 1])
    # From here on the solution has t = 0.
    rows = [
        _Row(form_of((row[0] + dot(row[known:], solution[known - 1 :]), *row[1:known])), row[known:])
        for row in obstacle.inequalities
    ]
    conditions = []
    while True:
        conditions += [row.known for row in rows if not any(row.hidden)]
        rows = [row for row in rows if any(row.hidden)]
        if not rows:
            return sorted((form for form in conditions if set(form) - {0}), key=max)
        stop, step = _next_elimination(rows, floors)
        if stop is None:
            rows = [row for row in rows if not dot(row.hidden, step)]
            continue
        # Step as far as that row allows. What is left of t moves parallel to it, so the floor depends on z alone.
        distance = floors.floor(stop.known, -dot(stop.hidden, step))
        parallel = kernel.split_lattice([stop.hidden], len(step))[0]
        rows = [
            _Row(added(row.known, distance, dot(row.hidden, step)), image(parallel, row.hidden))
            for row in rows
            if row is not stop
        ]


class _Cutter:
    def __init__(self, base: Piece, most_floors: float) -> None:
        self.base, self._most_floors = base, most_floors
        self.floors = Floors(base.dimension)

    def piece(self, cell: Sequence[Form]) -> Piece:
        extra, rows = self.floors.lifted(cell)
        if extra > self._most_floors:
            raise TooManyCuts
        padding = (0,) * extra
        return Piece(
            self.base.dimension + extra,
            tuple(row + padding for row in self.base.inequalities) + rows,
            (),
            tuple(row + padding for row in self.base.coordinates),
        )

    def solution(self, cell: Piece, obstacle: Obstacle) -> Vector | None:
        """Return some ``(z, t)`` with ``z`` in the cell."""
        known, dimension = self.base.dimension + 1, cell.dimension + obstacle.hidden
        gap = (0,) * (cell.dimension - self.base.dimension)
        rows = [row + (0,) * obstacle.hidden for row in cell.inequalities]
        rows += [row[:known] + gap + row[known:] for row in obstacle.inequalities]
        forms = identity(dimension + 1)
        return kernel.find_point(Piece(dimension, tuple(rows), (), forms[1:known] + forms[cell.dimension + 1 :]))

    def lean(self, cell: list[Form]) -> list[Form]:
        """Drop the needless conditions that hold floors: each floor is one more dimension."""
        for condition in sorted(cell, key=max, reverse=True):
            others = [other for other in cell if other is not condition]
            if max(condition) > self.base.dimension and self.piece([*others, violated(condition)]).is_empty():
                cell = others
        return cell

    def cut(self, cell: list[Form], shadow: Iterable[Form]) -> tuple[list[list[Form]], list[Form]]:
        """Return the disjoint parts of the cell outside the shadow, and the part inside."""
        outside = []
        for condition in shadow:
            part = [*cell, violated(condition)]
            if not self.piece(part).is_empty():
                outside.append(self.lean(part))
                cell = [*cell, condition]
        return outside, cell


def split_by_shadows(
    base: Piece, obstacles: Sequence[Obstacle], budget: Budget = UNLIMITED
) -> tuple[list[Piece], list[Piece]]:
    """
    Return the disjoint parts of ``base`` that lie in no shadow, and those that lie in one.

    The base must have a point and no equations.
    """
    cutter = _Cutter(base, budget.floors)
    free, covered = [], []
    pending: list[tuple[list[Form], int, int]] = [([], 0, 0)]
    while pending:
        cell, first, cuts = pending.pop()
        piece = cutter.piece(cell)
        for number in range(first, len(obstacles)):
            solution = cutter.solution(piece, obstacles[number])
            if solution is not None:
                cuts = cuts + 1 if number == first else 1
                if cuts > budget.cuts:
                    raise TooManyCuts
                outside, inside = cutter.cut(cell, _shadow_around(obstacles[number], solution, cutter.floors))
                pending += [(part, number, cuts) for part in outside]
                covered.append(cutter.piece(inside))
                break
        else:
            free.append(piece)
    return free, covered
