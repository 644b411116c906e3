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
from .shadows import Budget, Obstacle, split_by_shadows

# So few moves are applied one by one. That needs no floors, each of which is one more dimension.
_FEW_MOVES = 60


def divisibility_obstacles(exponents: Matrix, heads: Iterable[Piece]) -> list[Obstacle]:
    """
    Return obstacles whose shadow is where some point of the ``heads`` lies below ``exponents``.

    These are affine forms, which the caller knows to be nonnegative.
    """
    obstacles = []
    for family in heads:
        for piece in map(Piece.at, family) if family.has_at_most(_FEW_MOVES) else [family]:
            gap = (0,) * (len(exponents[0]) - 1)
            rows = [row[:1] + gap + row[1:] for row in piece.inequalities]
            rows += [
                (exponent[0] - head[0], *exponent[1:], *scaled(-1, head[1:]))
                for exponent, head in zip(exponents, piece.coordinates)
                if any(head)
            ]
            obstacles.append(Obstacle(piece.dimension, tuple(rows)))
    return sorted(obstacles, key=lambda obstacle: obstacle.hidden)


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
    heads = [Piece(move.dimension, move.inequalities, (), move.coordinates[:size]) for move in moves]
    return split_by_shadows(piece, divisibility_obstacles(piece.inequalities, heads), budget)[0]
