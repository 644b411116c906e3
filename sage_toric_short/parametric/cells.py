"""
Sums of shifted families, and the cells on which each summand keeps one chamber.

Each summand in turn cuts the cells that meet its support: into its chambers, and into one part beyond each facet of
the support. A point's own cell comes from the same cuts, so it needs no other. The complement of a congruence is no
convex set; so in a sum the congruences go into the formulas, as differences of floors.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .. import kernel
from ..vectors import Matrix, Number, Vector, dot, plus, violation
from .domains import Domain, has_lattice_point, interval, interval_rows, shifted
from .effort import Effort
from .family import Family


class Summand(NamedTuple):
    """The function ``p -> scalar * factor * family(p - shift)``. The scalar is ``None``, or lies in a base ring."""

    family: Family
    factor: Number
    shift: Vector
    scalar: Any = None

    def unshifted(self, point: Vector) -> Vector:
        return plus(point, self.shift, -1) if any(self.shift) else point

    def rows(self, domain: Domain) -> Matrix:
        return shifted(domain.rows(), self.shift)


Members = tuple[tuple[Summand, int], ...]  # each with its chamber


class Cell(NamedTuple):
    domain: Domain
    members: Members
    is_chamber: bool = False  # of the only summand; then the domain has its congruences


def is_one_family(summands: Sequence[Summand]) -> bool:
    return len(summands) == 1 and not any(summands[0].shift)


def _chamber_cell(summand: Summand, chamber: int) -> Cell:
    return Cell(summand.family.domain(chamber), ((summand, chamber),), True)


def _beyond(support: Matrix) -> Iterator[Matrix]:
    return ((*support[:k], violation(row)) for k, row in enumerate(support))


def _cut(dimension: int, rows: Matrix, more: Matrix) -> Matrix:
    return kernel.needed_rows(sorted({*rows, *more}, key=lambda row: (row[1:], row[0]), reverse=True), dimension + 1)


def _holds(rows: Matrix, point: Vector) -> bool:
    return all(row[0] + dot(row[1:], point) >= 0 for row in rows)


def cell_at(summands: Sequence[Summand], point: Vector, effort: Effort) -> Cell | None:
    if is_one_family(summands):
        family = summands[0].family
        chamber = None if family.lattice_point(point) is None else family.chamber_at(point, effort)
        return None if chamber is None else _chamber_cell(summands[0], chamber)
    dimension, members = len(point), []
    rows: Matrix = ()
    for summand in summands:
        effort.pause()
        family = summand.family
        support = summand.rows(family.support)
        if (chamber := family.chamber_at(summand.unshifted(point), effort)) is not None:
            rows = _cut(dimension, rows, summand.rows(family.domain(chamber)))
            members.append((summand, chamber))
        elif has_lattice_point(dimension, rows + support):
            rows = _cut(dimension, rows, next(part for part in _beyond(support) if _holds(part, point)))
    return Cell(Domain.of_rows(dimension, rows), tuple(members)) if members else None


def _cells_on_a_line(summands: Sequence[Summand], effort: Effort) -> list[Cell]:
    """The same cuts, all at once and from left to right."""
    spans = []
    for summand in summands:
        for chamber in summand.family.chambers(effort):
            low, high = interval(summand.rows(summand.family.domain(chamber)))
            if low is None or high is None or low <= high:
                spans.append((low, None if high is None else high + 1, (summand, chamber)))
    cuts = [None, *sorted({end for *ends, _ in spans for end in ends if end is not None}), None]
    places = {cut: place for place, cut in enumerate(cuts)}
    members: list[list[tuple[Summand, int]]] = [[] for _ in cuts[1:]]
    for low, end, member in spans:
        effort.pause()
        for own in members[0 if low is None else places[low] : places[end]]:
            own.append(member)
    rows = (interval_rows(low, None if end is None else end - 1) for low, end in zip(cuts, cuts[1:]))
    return [Cell(Domain.of_rows(1, bounds), tuple(own)) for bounds, own in zip(rows, members) if own]


def all_cells(summands: Sequence[Summand], dimension: int, effort: Effort) -> list[Cell]:
    if is_one_family(summands):
        return [_chamber_cell(summands[0], chamber) for chamber in summands[0].family.chambers(effort)]
    if dimension == 1:
        return _cells_on_a_line(summands, effort)
    cells: list[tuple[Matrix, Members]] = [((), ())]
    for summand in summands:
        family = summand.family
        support = summand.rows(family.support)
        parts: list[tuple[Matrix, Members]]
        parts = [(summand.rows(family.domain(k)), ((summand, k),)) for k in family.chambers(effort)]
        parts += [(part, ()) for part in _beyond(support)]
        refined = []
        for rows, members in cells:
            effort.pause()
            if not has_lattice_point(dimension, rows + support):
                refined.append((rows, members))
                continue
            for more, member in parts:
                if has_lattice_point(dimension, rows + more):
                    refined.append((_cut(dimension, rows, more), members + member))
                    if refined[-1][0] == rows:  # the part holds the whole cell
                        break
        cells = refined
    return [Cell(Domain.of_rows(dimension, rows), members) for rows, members in cells if members]
