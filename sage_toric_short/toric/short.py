"""Bases as points and a few polytopes: an isolated element costs a subtraction, and a long family one cut."""

from __future__ import annotations

from collections.abc import Sequence

from .. import kernel
from ..polyhedra.piece import Piece
from ..vectors import Matrix, Vector
from . import listed
from .lattice import Lattice
from .race import Pause

# Fewer seeds than this save less than they cost by breaking up the families.
_FEW_SEEDS = 100


def as_pieces(points: Sequence[Vector], solids: Sequence[tuple[int, Matrix, Matrix]]) -> list[Piece]:
    return [*map(Piece.at, points), *(Piece(dimension, rows, (), forms) for dimension, rows, forms in solids)]


def _budget(lattice: Lattice) -> int:
    bits = max(abs(entry).bit_length() for move in lattice.generators for entry in move)
    return 4 ** (lattice.rank - 1) * (10 + bits * bits // 8)


def groebner(lattice: Lattice, order: Matrix, pause: Pause) -> list[Piece]:
    seeds: Sequence[Vector] = ()
    if lattice.rank > 2:
        moves, is_whole = listed.own_groebner(lattice, order, pause, min(_budget(lattice), 2**60))
        if is_whole:
            return listed.as_pieces(sorted(moves))
        if len(moves) > _FEW_SEEDS:
            seeds = lattice.coordinates_of(moves)
    return as_pieces(*kernel.groebner_parts(lattice.basis, lattice.forms(order), lattice.rank, seeds, pause))


def graver(lattice: Lattice, pause: Pause) -> list[Piece]:
    return as_pieces(*kernel.graver_parts(lattice.basis, lattice.rank, True, pause))
