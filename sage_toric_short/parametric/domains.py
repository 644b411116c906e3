"""The sets of parameters on which formulas hold, and their text."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from sage.rings.integer import Integer

from .. import kernel
from ..polyhedra.linear_system import LinearSystem
from ..polyhedra.piece import Piece
from ..vectors import Matrix, Vector, as_inequalities, dot, leading_sign, scaled

# The words for "at least", "at most", a product, and between two conditions.
_SIGNS = {False: (">=", "<=", "*", " and "), True: (r"\geq", r"\leq", " ", r",\ ")}


class Domain(NamedTuple):
    """The rows of a :class:`LinearSystem`."""

    dimension: int
    inequalities: Matrix = ()
    equations: Matrix = ()
    strict: Matrix = ()
    congruences: Matrix = ()

    @staticmethod
    def of_rows(dimension: int, rows: Matrix) -> Domain:
        """Opposite rows become equations."""
        paired = {row for row in rows if scaled(-1, row) in rows}
        equations = tuple(row for row in rows if row in paired and leading_sign(row[1:]) > 0)
        return Domain(dimension, tuple(row for row in rows if row not in paired), equations)

    def system(self) -> LinearSystem:
        rows = self.inequalities, self.equations
        return LinearSystem(*rows, self.dimension, strict=self.strict, congruences=self.congruences)

    def rows(self) -> Matrix:
        """Return inequalities that have the same lattice points, but for the congruences."""
        lowered = tuple((row[0] - 1, *row[1:]) for row in self.strict)
        return tuple(map(rounded, self.inequalities + lowered + as_inequalities(self.equations)))

    def tightened(self) -> Domain:
        """Return the same lattice points, with ``n >= 2`` for ``3*n >= 4``, and equations for opposite rows."""
        loose = tuple(row for row in self.strict if gcd(*row[1:]) > 1)
        closed = Domain.of_rows(self.dimension, Domain(self.dimension, self.inequalities, (), loose).rows())
        strict = tuple(row for row in self.strict if row not in loose)
        return self._replace(
            inequalities=closed.inequalities, equations=self.equations + closed.equations, strict=strict
        )

    def some_point(self) -> Vector | None:
        return kernel.find_point(self.system()._description.piece())

    def text(self, names: tuple[str, ...], latex: bool = False) -> str:
        """Return the conditions, as isl reads them or in LaTeX; nothing if there are none."""
        parts = [relation_text(row, "=", names, latex) for row in self.equations]
        parts += [relation_text(row, ">=", names, latex) for row in self.inequalities]
        parts += [relation_text(row, ">", names, latex) for row in self.strict]
        for constant, *entries, modulus in self.congruences:
            form = _sum_text(0, entries, names, latex)
            rest, modulus = Integer(-constant % modulus), Integer(modulus)
            form = form if latex or form in names else f"({form})"
            parts.append(
                rf"{form} \equiv {rest!s} \pmod{{{modulus!s}}}" if latex else f"{form} mod {modulus!s} = {rest!s}"
            )
        return _SIGNS[latex][3].join(parts)


def rounded(row: Vector) -> Vector:
    divisor = gcd(*row[1:])
    return row if divisor <= 1 else tuple(entry // divisor for entry in row)


def shifted(rows: Matrix, shift: Vector) -> Matrix:
    """Return the rows of the set moved by a vector."""
    return tuple((row[0] - dot(row[1:], shift), *row[1:]) for row in rows) if any(shift) else rows


def interval(rows: Matrix) -> tuple[int | None, int | None]:
    """Return the least and the greatest integer that rounded rows in one variable allow."""
    low = max((-row[0] for row in rows if row[1] > 0), default=None)
    return low, min((row[0] for row in rows if row[1] < 0), default=None)


def interval_rows(low: int | None, high: int | None) -> Matrix:
    return (*([] if low is None else [(-low, 1)]), *([] if high is None else [(high, -1)]))


def has_lattice_point(dimension: int, rows: Matrix) -> bool:
    return not Piece(dimension, rows, (), ()).is_empty()


def _sum_text(constant: int, entries: Sequence[int], names: Sequence[str], latex: bool) -> str:
    times = _SIGNS[latex][2]
    terms = [name if entry == 1 else f"{Integer(entry)!s}{times}{name}" for entry, name in zip(entries, names) if entry]
    if not terms:
        return str(Integer(constant))
    return " + ".join(terms) + (f" {'+' if constant > 0 else '-'} {Integer(abs(constant))!s}" if constant else "")


@lru_cache(maxsize=4096)
def relation_text(row: Vector, relation: str, names: tuple[str, ...], latex: bool = False) -> str:
    """Return ``row relation 0``, with no negative coefficient on either side."""
    if not any(entry > 0 for entry in row[1:]):
        row, relation = scaled(-1, row), relation.replace(">", "<")
    left = _sum_text(0, [max(entry, 0) for entry in row[1:]], names, latex)
    right = _sum_text(-row[0], [max(-entry, 0) for entry in row[1:]], names, latex)
    sign = dict(zip(_SIGNS[False][:2], _SIGNS[latex])).get(relation, relation)
    return f"{left} {sign} {right}"
