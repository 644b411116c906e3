"""Bases as points and a few polytopes: an isolated element costs a subtraction, and a long family one cut."""

from __future__ import annotations

from collections.abc import Sequence

from .. import kernel
from ..vectors import Matrix, Vector
from . import listed
from .lattice import Lattice
from .parts import Parts
from .race import Pause

# Fewer seeds than this save less than they cost by breaking up the families.
_FEW_SEEDS = 100


def _budget(lattice: Lattice) -> int:
    """Return several times as many elements as the lex basis of a random lattice has."""
    bits = max(abs(entry).bit_length() for move in lattice.generators for entry in move)
    return 4 ** (lattice.rank - 1) * (10 + bits * bits // 8)


def groebner(lattice: Lattice, order: Matrix, pause: Pause) -> Parts:
    seeds: Sequence[Vector] = ()
    if lattice.rank > 2:
        moves, is_whole = listed.own_groebner(lattice, order, pause, min(_budget(lattice), 2**60))
        if is_whole:
            return Parts.of_moves(lattice.size, moves)
        if len(moves) > _FEW_SEEDS:
            seeds = lattice.coordinates_of(moves)
    found = kernel.groebner_parts(lattice.basis, lattice.forms(order), lattice.rank, seeds, pause)
    return Parts.from_kernel(2 * lattice.size, *found)


def graver(lattice: Lattice, pause: Pause) -> Parts:
    return Parts.from_kernel(2 * lattice.size, *kernel.graver_parts(lattice.basis, lattice.rank, True, pause))
