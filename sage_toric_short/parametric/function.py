"""The engine behind a piecewise quasi-polynomial: its summands, and the cells and formulas found so far."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import inf
from threading import RLock
from typing import Any, NamedTuple

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from .. import kernel
from ..inputs import sage_rational
from ..vectors import Number, Vector, unit
from ..work.run import Options
from .cells import Cell, Summand, all_cells, cell_at, is_one_family
from .domains import Domain, interval, interval_rows
from .effort import Effort
from .family import Family, Rows

MOST_PRINTED_TERMS = 600
_SHORT_INTERVAL = 100
# isl reads a sum in about the seventh power of the number of its floors: 0.03 s for 20, 0.4 s for 30, minutes for 60.
_MOST_FLOORS_FOR_ISL = 20

# The rows of a family; the factor's numerator and denominator; the shift; and the scalar.
StoredSummand = tuple[Rows, tuple[int, int], Vector, Any]


class Formulas(NamedTuple):
    """What holds on a cell: infinity where one of the ``witnesses`` is not 0, and else the sum of the ``parts``."""

    variables: Sequence[int]  # the parameters that they are written in
    parts: list[tuple[Any, kernel.Formula]]  # each with its scalar
    witnesses: list[kernel.Formula]

    def arguments(self, point: Vector) -> Vector:
        return (1, *(point[k] for k in self.variables))

    @property
    def size(self) -> int:
        return sum(len(formula) for _, formula in self.parts) + sum(map(len, self.witnesses))

    @property
    def floor_count(self) -> int:
        return sum(formula.floor_count() for _, formula in self.parts)

    @property
    def is_short(self) -> bool:
        return self.size <= MOST_PRINTED_TERMS

    @property
    def is_zero(self) -> bool:
        return not self.parts and not self.witnesses

    @property
    def is_infinite(self) -> bool:
        """Whether it is seen to be so everywhere."""
        return any(witness.text(["n"] * len(self.variables), False).isdigit() for witness in self.witnesses)


def _require_no_weight(summand: Summand) -> None:
    if summand.family.rows.weight is not None:
        raise ValueError("a weight cannot be summed over infinitely many lattice points")


class Function:
    """A method that takes an effort must be called within ``working``, which gives one."""

    def __init__(
        self,
        names: tuple[str, ...],
        source: Callable[[Effort], Iterable[StoredSummand]],
        options: Options,
        base: Any = QQ,
    ) -> None:
        self.names, self.base, self.is_rational = names, base, base is QQ
        self._source, self._options = source, options
        self._stored: tuple[StoredSummand, ...] | None = None
        self._summands: list[Summand] | None = None
        self._plain_count: Family | None = None
        self._cells: list[Cell] | None = None
        self._formulas: dict[Domain, Formulas] = {}
        self._lock = RLock()

    def working(self, title: str, seconds: float = inf) -> Effort:
        return Effort(title, self._options, self._lock, seconds)

    def stored(self, effort: Effort) -> tuple[StoredSummand, ...]:
        if self._stored is None:
            self._stored = tuple(self._source(effort))
        return self._stored

    def summands(self, effort: Effort) -> list[Summand]:
        if self._summands is None:
            stored = self.stored(effort)
            families = {rows: Family(rows, effort) for rows in dict.fromkeys(rows for rows, *_ in stored)}
            self._summands = [
                Summand(families[rows], top if bottom == 1 else Fraction(top, bottom), shift, scalar)
                for rows, (top, bottom), shift, scalar in stored
                if not families[rows].is_empty
            ]
            if self.is_rational and is_one_family(self._summands):
                family, factor, _, _ = self._summands[0]
                if factor == 1 and family.rows.weight is None and not family.is_unbounded:
                    self._plain_count = family
        return self._summands

    def sage_value(self, parts: Iterable[tuple[Any, Number]]) -> Any:
        """Return a sum of multiples of scalars; over the rationals, a whole one as an integer."""
        if not self.is_rational:
            return sum((scalar * sage_rational(value) for scalar, value in parts), self.base.zero())
        total = sum(value for _, value in parts)
        return Integer(total.numerator) if total.denominator == 1 else sage_rational(total)

    def _total(self, values: Iterable[tuple[Summand, int]]) -> Any:
        parts = []
        for summand, value in values:
            if value and summand.family.is_unbounded:
                _require_no_weight(summand)
                return Infinity
            if value:
                parts.append((summand.scalar, summand.factor * value))
        return self.sage_value(parts)

    def ready_value(self, point: Vector) -> Any:
        """Return a further value of one plain count, or None. An effort would cost as much as such a value."""
        if self._plain_count is None:
            return None
        with self._lock:
            value = self._plain_count.ready_value(point, self._options.threads)
        return None if value is None else Integer(value)

    def value(self, point: Vector, effort: Effort) -> Any:
        return self._total((s, s.family.value(s.unshifted(point), effort)) for s in self.summands(effort))

    def value_in(self, cell: Cell, point: Vector, effort: Effort) -> Any:
        return self._total((s, s.family.value_in(k, s.unshifted(point), effort)) for s, k in cell.members)

    def cell_at(self, point: Vector, effort: Effort) -> Cell | None:
        return cell_at(self.summands(effort), point, effort)

    def cells(self, effort: Effort) -> list[Cell]:
        if self._cells is None:
            self._cells = all_cells(self.summands(effort), len(self.names), effort)
        return self._cells

    def known_cell_count(self) -> int | None:
        return None if self._cells is None else len(self._cells)

    def all_formulas(self, effort: Effort, for_isl: bool = False) -> list[tuple[Cell, Formulas]]:
        """Return the cells whose formula is not 0."""
        cells = self.cells(effort)
        for family in dict.fromkeys(summand.family for summand in self.summands(effort)):
            family.find_formulas(family.chambers(effort), effort)
        pieces = [(cell, found) for cell in cells if not (found := self.formulas(cell, effort)).is_zero]
        pieces = self._with_few_floors(pieces, effort) if for_isl else pieces
        if len(self.names) != 1 or not pieces:
            return pieces
        return sorted(pieces, key=_left_end) if pieces[0][0].is_chamber else _joined(pieces)

    def _with_few_floors(self, pieces: list[tuple[Cell, Formulas]], effort: Effort) -> list[tuple[Cell, Formulas]]:
        crowded = [k for k, (_, formulas) in enumerate(pieces) if formulas.floor_count > _MOST_FLOORS_FOR_ISL]
        chambers: dict[Family, dict[int, None]] = {}
        for summand, chamber in (member for k in crowded for member in pieces[k][0].members):
            chambers.setdefault(summand.family, {})[chamber] = None
        for family, own in chambers.items():
            family.find_formulas(list(own), effort, few_floors=True)
        for k in crowded:
            cell, short = pieces[k]
            pieces[k] = cell, min(short, self._formulas_of(cell, effort, True), key=lambda form: form.floor_count)
        return pieces

    def formulas(self, cell: Cell, effort: Effort) -> Formulas:
        if cell.domain not in self._formulas:
            effort.pause()
            self._formulas[cell.domain] = self._formulas_of(cell, effort)
        return self._formulas[cell.domain]

    def _formulas_of(self, cell: Cell, effort: Effort, few_floors: bool = False) -> Formulas:
        size = len(self.names)
        variables: Sequence[int] = cell.members[0][0].family.free if cell.is_chamber else range(size)
        on_cell = None
        if not cell.is_chamber and cell.domain.equations:
            on_cell = Family(Rows(size, size, (), cell.domain.equations), effort)
        by_scalar: dict[Any, list[tuple[int, int, kernel.Formula]]] = {}
        witnesses = []
        for summand, chamber in cell.members:
            family, factor, shift, scalar = summand
            formula = family.formula(chamber, effort, few_floors)
            formula = formula if cell.is_chamber else family.in_all_parameters(formula, shift)
            if on_cell is not None and on_cell.projection[0] == unit(size + 1, 0):
                formula = formula.substituted(on_cell.projection, size + 1, [])
            if not family.is_unbounded:
                by_scalar.setdefault(scalar, []).append((factor.numerator, factor.denominator, formula))
            elif formula:
                _require_no_weight(summand)
                witnesses.append(formula)
        rows = None if cell.is_chamber else cell.domain.rows()
        sums = ((scalar, _sum(summands, rows, not few_floors)) for scalar, summands in by_scalar.items())
        return Formulas(variables, [(scalar, total) for scalar, total in sums if total], witnesses)


def _sum(summands: list[tuple[int, int, kernel.Formula]], rows: Any, shorten: bool) -> kernel.Formula:
    """The kernel has already simplified the formula of one chamber, for which there are no rows."""
    if rows is None and summands[0][:2] == (1, 1):
        return summands[0][2]
    return kernel.combined_formula(summands, rows or (), shorten and rows is not None)


def _left_end(piece: tuple[Cell, Formulas]) -> float:
    low, _ = interval(piece[0].domain.rows())
    return -inf if low is None else low


def _agree(first: Formulas, second: Formulas, low: int | None, high: int | None) -> bool:
    """Return whether two formulas are seen to be the same on an interval."""
    if first.witnesses or second.witnesses or [c for c, _ in first.parts] != [c for c, _ in second.parts]:
        return False
    differences = (
        kernel.combined_formula([(1, 1, a), (-1, 1, b)], (), False) for (_, a), (_, b) in zip(first.parts, second.parts)
    )
    is_short = low is not None and high is not None and high - low < _SHORT_INTERVAL
    points = range(low or 0, (high or 0) + 1)
    return all(not f or is_short and not any(f.value((1, n))[0] for n in points) for f in differences)


def _joined(pieces: list[tuple[Cell, Formulas]]) -> list[tuple[Cell, Formulas]]:
    """On a line, let each formula take over the neighbours on its left that it fits: a Hilbert polynomial does so."""
    result = [pieces[-1]]
    for cell, formulas in reversed(pieces[:-1]):
        right, its_formulas = result[-1]
        (low, high), (next_low, next_high) = interval(cell.domain.rows()), interval(right.domain.rows())
        if high is not None and high + 1 == next_low and _agree(formulas, its_formulas, low, high):
            result[-1] = right._replace(domain=Domain(1, interval_rows(low, next_high))), its_formulas
        else:
            result.append((cell, formulas))
    return result[::-1]
