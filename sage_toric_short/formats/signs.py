"""What a project's ``.sign`` does to a basis: 0 frees a variable, and 1 or -1 fixes the sign of a Graver element."""

from __future__ import annotations

from collections.abc import Iterable

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from ..inputs import matrix_rows
from ..toric.lattice import Lattice
from ..vectors import Matrix, Vector, scaled


class WithoutFreeVariables:
    """No comparison looks at a free variable. So a basis is that of the projection to the others, lifted back."""

    def __init__(self, lattice: Lattice, signs: Vector) -> None:
        self._kept = [k for k, sign in enumerate(signs) if sign]
        whole = matrix(QQ, lattice.rank, lattice.size, lattice.generators)
        part = whole.matrix_from_columns(self._kept)
        if not self._kept or part.rank() < lattice.rank:
            raise ValueError("the other variables do not determine the free ones, so the basis is not unique")
        self._lift = part.solve_right(whole)
        self.lattice = Lattice.spanned_by(matrix_rows(part, "the lattice"), len(self._kept))

    def costs(self, rows: Matrix) -> Matrix:
        forms = matrix(QQ, len(rows), self._lift.ncols(), rows) * self._lift.transpose()
        return matrix_rows(forms, "the cost", clear_denominators=True)

    def lifted(self, moves: list[Vector]) -> list[Vector]:
        return list(matrix_rows(matrix(QQ, len(moves), len(self._kept), moves) * self._lift, "the basis"))


def with_signs(moves: Iterable[Vector], signs: Vector) -> list[Vector]:
    """Keep each Graver element, or else its negative, if it has these signs."""
    fixed = [(k, sign) for k, sign in enumerate(signs) if sign in (1, -1)]
    kept = []
    for move in moves:
        fitting = (way for way in (move, scaled(-1, move)) if all(way[k] * sign >= 0 for k, sign in fixed))
        kept += list(fitting)[:1]
    return kept
