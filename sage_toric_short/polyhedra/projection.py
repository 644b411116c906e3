"""
The projection theorem for one polyhedron: keep the least point of each fibre.

Order the points of a fibre by their slacks, as monomials. A point is not the least exactly if an element of the
Groebner basis of the fibre's lattice leads from it to another point of the polyhedron. That basis is a few polytopes
however long it is, and the points that one of them improves are a shadow.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .. import kernel
from ..orders import total_order
from ..vectors import Matrix, Vector, combination, image, scaled
from .piece import Piece
from .shadows import Budget
from .staircase import split_by_heads


def signed_parts(basis: Matrix, rank: int, found: Iterable[tuple[Sequence[bool], Matrix]]) -> list[Piece]:
    """Return the kernel's pieces of a basis as sets of ``(v+, v-)``, where ``v = basis * z``."""
    zero: Vector = (0,) * (rank + 1)
    pieces = []
    for support, inequalities in found:
        heads = tuple((0, *row) if positive else zero for row, positive in zip(basis, support))
        tails = tuple(zero if positive else (0, *scaled(-1, row)) for row, positive in zip(basis, support))
        pieces.append(Piece(rank, inequalities, (), heads + tails).simplified())
    return [piece for piece in pieces if piece is not None]


def _without_idle_lines(piece: Piece) -> Piece:
    """Drop the directions that neither the inequalities nor the map see."""
    lines, complement = kernel.split_lattice(
        [row[1:] for row in piece.inequalities + piece.coordinates], piece.dimension
    )
    if not lines:
        return piece

    def rewritten(rows: Matrix) -> Matrix:
        return tuple((row[0], *image(complement, row[1:])) for row in rows)

    return Piece(len(complement), rewritten(piece.inequalities), (), rewritten(piece.coordinates))


def injective_pieces(piece: Piece, budget: Budget) -> list[Piece]:
    """Return disjoint pieces with injective maps and the same image. The piece must be simplified."""
    piece = _without_idle_lines(piece)
    fibre = kernel.split_lattice([row[1:] for row in piece.coordinates], piece.dimension)[0]
    if not fibre:
        return [piece]
    rank, size = len(fibre), len(piece.inequalities)
    basis = tuple(image(fibre, row[1:]) for row in piece.inequalities)
    order = [combination(row, basis, rank) for row in total_order("degrevlex", size)]
    moves = signed_parts(basis, rank, kernel.groebner_pieces(basis, order, rank, True, None))
    return split_by_heads(piece, piece.inequalities, moves, budget)[0]
