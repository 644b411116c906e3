"""Bases by completion, one piece for each element: 4ti2's where it is installed, and otherwise the kernel's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .. import kernel
from ..polyhedra.piece import Piece
from ..vectors import Matrix, Vector, identity, image, scaled
from . import four_ti_two
from .lattice import Lattice
from .race import Failure, Pause


def as_pieces(moves: Iterable[Vector]) -> list[Piece]:
    return [Piece.at([a if a > 0 else 0 for a in move] + [0 if a > 0 else -a for a in move]) for move in moves]


def _positive_move(lattice: Lattice, weights: Vector) -> Vector | None:
    """Return a short one: a completion would wander far before it came to a long one."""
    most = max(weights)
    z = kernel.find_point(
        Piece.of(lattice.rank, ((-(most // w << 20), *row) for w, row in zip(weights, lattice.basis)))
    )
    if z is None:
        return None
    roundings = ([(2 * a >> k) + 1 >> 1 for a in z] for k in range(max(map(abs, z)).bit_length(), -1, -1))
    return next(move for rounded in roundings if min(move := image(lattice.basis, rounded)) > 0)


def _generators_of_ideal(lattice: Lattice, weights: Vector, budget: int, pause: Pause) -> tuple[Sequence[Vector], bool]:
    """Saturate by one variable after the other: a reverse lexicographic basis is saturated in its last variable."""
    moves: Sequence[Vector] = lattice.generators
    grading = lattice.grading
    if grading is None:
        # Modulo x^p - 1 with p > 0, every variable is a unit.
        if (positive := _positive_move(lattice, weights)) is not None:
            return (*moves, positive), True
        moves, grading = tuple((*move, -sum(move)) for move in moves), (1,) * (lattice.size + 1)
    reverse = [scaled(-1, row) for row in identity(len(grading))]
    for last in range(lattice.size):
        moves, is_whole = kernel.complete_groebner(moves, [reverse[last], *reverse], grading, budget, pause)
        if not is_whole:
            return [*lattice.generators, *(move[: lattice.size] for move in moves)], False
    return [move[: lattice.size] for move in moves], True


def own_groebner(lattice: Lattice, order: Matrix, pause: Pause, budget: int = 0) -> tuple[list[Vector], bool]:
    """Return moves of which no head divides another, and whether they are the basis. Without a budget they are."""
    weights = lattice.grading or (order[0] if min(order[0]) > 0 else (1,) * lattice.size)
    generators, generate = _generators_of_ideal(lattice, weights, budget, pause)
    moves, is_whole = kernel.complete_groebner(generators, order, weights, budget, pause)
    return moves, generate and is_whole


def groebner(lattice: Lattice, order: Matrix, pause: Pause) -> list[Piece]:
    try:
        moves = four_ti_two.groebner(lattice, order, pause)
    except Failure:
        moves = tuple(own_groebner(lattice, order, pause)[0])
    return as_pieces(sorted(moves))


def graver(lattice: Lattice, pause: Pause) -> list[Piece]:
    try:
        moves = four_ti_two.graver(lattice, pause)
    except Failure:
        moves = tuple(kernel.complete_graver(lattice.generators, pause))
    return as_pieces(sorted(max(move, scaled(-1, move)) for move in moves))
