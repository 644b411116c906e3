"""One polyhedron that depends on parameters: the kernel's answers about it, in the user's coordinates."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import gcd, prod
from time import monotonic
from typing import Any, NamedTuple

from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ

from .. import kernel
from ..polyhedra.counting import count_in
from ..polyhedra.description import Description
from ..vectors import Matrix, Vector, combination, dot, identity, image, leading_sign, plus, primitive, scaled, unit
from ..weights.sums import weighted_sum
from ..weights.weight import Lettered
from ..work.run import Options, Run
from .domains import Domain, shifted
from .effort import Effort, OutOfTime

# The seconds that a chamber may take before a value is counted without it. They double with each failure.
_FIRST_STAKE = 0.05
# Once so many listed chambers were asked for their formulas, all get theirs: that shares the vertices.
_FORMULAS_ONE_BY_ONE = 4


class Rows(NamedTuple):
    """The last of so many coordinates are the parameters. A term of the weight is an integer and its exponents."""

    size: int
    parameters: int
    inequalities: Matrix
    equations: Matrix
    weight: Matrix | None = None


class Family:
    """
    The sum of a weight over the lattice points of a polyhedron, as a function of its last coordinates.

    The kernel works in coordinates ``q`` of the lattice that the equations confine the parameters to, and its formulas
    are in the ``free`` parameters. If the fibres are unbounded, its counts only tell whether they are empty.
    """

    def __init__(self, rows: Rows, effort: Effort) -> None:
        self.rows, self.parameters = rows, rows.parameters
        weight = (unit(rows.size + 1, 0),) if rows.weight is None else rows.weight
        self._counter = kernel.ParametricCounter(
            rows.size, rows.inequalities, rows.equations, rows.parameters, weight, effort.pause
        )
        found = self._counter.family()
        self.is_empty = found is None
        self.is_unbounded, self.free, to_lattice, coordinates, self._reduced = found or (False, [], ((1,),), (), ())
        self.scale, self.rank = to_lattice[0][0], len(self.free)
        self.selection = tuple(unit(self.parameters + 1, k + 1) for k in (-1, *self.free))
        self._to_lattice = tuple(combination(row, self.selection, self.parameters + 1) for row in to_lattice)
        # Each parameter times the scale, in terms of the free ones.
        self.projection = tuple(map(self._in_parameters, ((1,), *coordinates[rows.size - self.parameters :])))
        self.equations = self._equations()
        self.congruences = tuple(dict.fromkeys(filter(None, map(self._congruence, self._to_lattice))))
        self._walls: dict[int, tuple[Vector, bool]] = {}
        self._formulas: dict[tuple[int, bool], kernel.Formula] = {}
        self._moved: dict[tuple[kernel.Formula, Vector], kernel.Formula] = {}
        self._listed: list[int] | None = None
        self._stake = self._credit = _FIRST_STAKE

    def _in_parameters(self, form: Sequence[int]) -> Vector:
        """Return a form in ``(1, q)``, times the scale."""
        return combination(form, self._to_lattice, self.parameters + 1)

    def _equations(self) -> Matrix:
        units = (unit(self.parameters + 1, k) for k in range(self.parameters + 1))
        differences = (plus(form, own, -self.scale) for form, own in zip(self.projection, units))
        return tuple(primitive(scaled(leading_sign(row[1:]), row)) for row in differences if any(row))

    def _congruence(self, form: Vector) -> Vector | None:
        row = (*(entry % self.scale for entry in form), self.scale)
        return None if gcd(*row) == self.scale else primitive(row)

    def lattice_point(self, point: Vector) -> Vector | None:
        """Return ``(1, q)``, if the parameters lie on the lattice."""
        return self._counter.lattice_point(point)

    def chamber_at(self, point: Vector, effort: Effort) -> int | None:
        """Return the chamber that holds a point, or would but for the congruences."""
        point = (1, *point)
        if self.is_empty or any(image(self.equations, point)):
            return None
        chamber = self._counter.find(image(self._to_lattice, point), effort.pause)
        return None if chamber < 0 else chamber

    def _value_by_chamber(self, q: Vector, effort: Effort) -> int:
        chamber = self._counter.find(q, effort.pause)
        return 0 if chamber < 0 else self._counter.value(chamber, q, effort.threads, effort.pause)

    def _value_by_count(self, point: Vector, effort: Effort) -> int:
        size = self.rows.size - self.parameters

        def fixed(rows: Matrix) -> Matrix:
            return tuple((row[0] + dot(row[size + 1 :], point), *row[1 : size + 1]) for row in rows)

        fibre = Description(size, fixed(self.rows.inequalities), fixed(self.rows.equations))
        run = Run("Counting", Options(effort.threads, effort.wanted))
        if self.rows.weight is None or self.is_unbounded:
            return 1 if (count := count_in(run, fibre)) is Infinity else int(count)
        coefficients: dict[Vector, Any] = defaultdict(QQ.zero)
        for coefficient, *powers in self.rows.weight:
            coefficients[tuple(powers[:size])] += coefficient * prod(map(pow, point, powers[size:]))
        weight = Lettered.of(identity(size + 1)[1:], coefficients)
        return int(weighted_sum(run, fibre, run.blocks(fibre, "sum"), weight))

    def ready_value(self, point: Vector, threads: int) -> int | None:
        """Return the value if its chamber has given one before."""
        return self._counter.ready_value(point, threads, None)

    def value(self, point: Vector, effort: Effort) -> int:
        """A chamber can cost far more than one count. So the time spent on counts is what pays for finding chambers."""
        if (value := self._counter.ready_value(point, effort.threads, effort.pause)) is not None:
            return value
        q = self.lattice_point(point) or ()
        if self._credit >= self._stake:
            deadline, effort.deadline = effort.deadline, monotonic() + self._stake
            try:
                return self._value_by_chamber(q, effort)
            except OutOfTime:
                self._credit, self._stake = 0, 2 * self._stake
            finally:
                effort.deadline = deadline
        began = monotonic()
        count = self._value_by_count(point, effort)
        self._credit += monotonic() - began
        return count

    def value_in(self, chamber: int, point: Vector, effort: Effort) -> int:
        """The point must lie in the chamber, but for the congruences."""
        if (q := self.lattice_point(point)) is None:
            return 0
        return self._counter.value(chamber, q, effort.threads, effort.pause)

    def chambers(self, effort: Effort) -> list[int]:
        if self._listed is None:
            self._listed = self._counter.chambers(effort.pause)
        return self._listed

    def _wall(self, number: int) -> tuple[Vector, bool]:
        if number not in self._walls:
            form, is_closed = self._counter.wall(number)
            self._walls[number] = primitive(self._in_parameters(form)), is_closed
        return self._walls[number]

    def _domain_within(self, facets: list[int]) -> Domain:
        walls = sorted(map(self._wall, facets), key=lambda wall: wall[0][1:], reverse=True)
        closed, strict = (tuple(row for row, is_closed in walls if is_closed == kind) for kind in (True, False))
        return Domain(self.parameters, closed, self.equations, strict, self.congruences)

    def domain(self, chamber: int) -> Domain:
        return self._domain_within(self._counter.facets(chamber))

    @cached_property
    def support(self) -> Domain:
        """The union of the chambers."""
        return self._domain_within(self._counter.support())

    def find_formulas(self, chambers: Sequence[int], effort: Effort, few_floors: bool = False) -> None:
        if missing := [chamber for chamber in chambers if (chamber, few_floors) not in self._formulas]:
            found = self._counter.formulas(missing, few_floors, effort.threads, effort.pause)
            for chamber, formula in zip(missing, found):
                self._formulas[chamber, few_floors] = self.formula(chamber, effort) if formula is None else formula

    def formula(self, chamber: int, effort: Effort, few_floors: bool = False) -> kernel.Formula:
        """Return the shortest form; or one with few different floors, which ``find_formulas`` must have found."""
        if (chamber, few_floors) not in self._formulas:
            is_many = self._listed and len(self._formulas) >= _FORMULAS_ONE_BY_ONE and not effort.is_limited
            self.find_formulas(self.chambers(effort) if is_many else [chamber], effort)
        return self._formulas[chamber, few_floors]

    def in_all_parameters(self, formula: kernel.Formula, shift: Vector) -> kernel.Formula:
        """Return one of its formulas, moved by a vector, and 0 where the congruences fail."""
        if (formula, shift) not in self._moved:
            congruences = [(row[-1], *row[:-1]) for row in shifted(self.congruences, shift)]
            forms = shifted(self.selection, shift)
            self._moved[formula, shift] = formula.substituted(forms, self.parameters + 1, congruences)
        return self._moved[formula, shift]

    def bounded_rows(self) -> Matrix:
        """Return inequalities on ``(1, parameters, y)`` whose solutions ``y`` are what the kernel counts."""
        return tuple(self._in_parameters(row) + scaled(self.scale, row[self.rank + 1 :]) for row in self._reduced)
