"""Bases by completion, element by element: 4ti2's where it is installed, and otherwise the kernel's."""

from __future__ import annotations

from collections.abc import Sequence

from .. import kernel
from ..polyhedra.piece import Piece
from ..vectors import Matrix, Vector, identity, image, scaled
from . import four_ti_two
from .lattice import Lattice
from .parts import Parts
from .race import Failure, Pause

# The lengths in a random reduced basis differ by far less, so it seldom pays for a part that it does not need.
_GAP = 30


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


def _far_shorter_part(lattice: Lattice) -> Lattice | None:
    """Return the span of the generators that come before the last wide gap in their lengths."""
    moves = sorted(lattice.generators, key=lambda move: max(map(abs, move)))
    lengths = [max(map(abs, move)) for move in moves]
    rank = max((k for k in range(2, len(moves)) if lengths[k] > _GAP * lengths[k - 1]), default=0)
    shorter = tuple(moves[:rank])
    return Lattice(kernel.split_lattice(shorter, lattice.size)[0], lattice.size, shorter) if rank else None


def _generators_of_ideal(
    lattice: Lattice, moves: Sequence[Vector], weights: Vector, budget: int, pause: Pause
) -> tuple[Sequence[Vector], bool]:
    """Saturate by one variable after the other: a reverse lexicographic basis is saturated in its last variable."""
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
    known = lattice.generators
    # A short move that is still missing would be made up for by a long family.
    if (part := _far_shorter_part(lattice)) is not None:
        known = (*own_groebner(part, order, pause, budget)[0], *known)
    generators, generate = _generators_of_ideal(lattice, known, weights, budget, pause)
    moves, is_whole = kernel.complete_groebner(generators, order, weights, budget, pause)
    return moves, generate and is_whole


def groebner(lattice: Lattice, order: Matrix, pause: Pause) -> Parts:
    try:
        moves = four_ti_two.groebner(lattice, order, pause)
    except Failure:
        moves = tuple(own_groebner(lattice, order, pause)[0])
    return Parts.of_moves(lattice.size, moves)


def graver(lattice: Lattice, pause: Pause) -> Parts:
    try:
        moves = four_ti_two.graver(lattice, pause)
    except Failure:
        moves = tuple(kernel.complete_graver(lattice.generators, pause))
    return Parts.of_moves(lattice.size, (max(move, scaled(-1, move)) for move in moves))
