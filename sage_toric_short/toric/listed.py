"""Bases by completion, one piece for each element: 4ti2's where it is installed, and otherwise the kernel's."""

from __future__ import annotations

from collections.abc import Iterable

from .. import kernel
from ..polyhedra.piece import Piece
from ..vectors import Matrix, Vector, identity, scaled
from . import four_ti_two
from .lattice import Lattice
from .race import Pause


def as_pieces(moves: Iterable[Vector]) -> list[Piece]:
    return [Piece.at([a if a > 0 else 0 for a in move] + [0 if a > 0 else -a for a in move]) for move in moves]


def _generators_of_ideal(lattice: Lattice, pause: Pause) -> Matrix:
    """Saturate by one variable after the other: a reverse lexicographic basis is saturated in its last variable."""
    moves, grading = lattice.generators, lattice.grading
    if grading is None:
        moves, grading = tuple((*move, -sum(move)) for move in moves), (1,) * (lattice.size + 1)
    reverse = [scaled(-1, row) for row in identity(len(grading))]
    for last in range(lattice.size):
        moves = tuple(kernel.complete_groebner(moves, [reverse[last], *reverse], grading, pause))
    return tuple(move[: lattice.size] for move in moves)


def own_groebner(lattice: Lattice, order: Matrix, pause: Pause) -> Matrix:
    weights = lattice.grading or (1,) * lattice.size
    return tuple(kernel.complete_groebner(_generators_of_ideal(lattice, pause), order, weights, pause))


def groebner(lattice: Lattice, order: Matrix, pause: Pause) -> list[Piece]:
    try:
        moves = four_ti_two.groebner(lattice, order, pause)
    except four_ti_two.Failure:
        moves = own_groebner(lattice, order, pause)
    return as_pieces(sorted(moves))


def graver(lattice: Lattice, pause: Pause) -> list[Piece]:
    try:
        moves = four_ti_two.graver(lattice, pause)
    except four_ti_two.Failure:
        moves = tuple(kernel.complete_graver(lattice.generators, pause))
    return as_pieces(sorted(max(move, scaled(-1, move)) for move in moves))
