"""The region of a basis: many single points and a few polytopes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from .. import kernel
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..vectors import Matrix, Vector

# Beyond so many elements only one algorithm can find a basis. Up to there, seeded draws do not depend on it.
MOST_FROM_COMPLETION = 10**8


class Parts(Region):
    """A piece for each point would cost more than finding the point did, so those are written only when needed."""

    def __init__(self, variables: int, points: Iterable[Vector], solids: Iterable[Piece] = ()) -> None:
        super().__init__(variables, (), MOST_FROM_COMPLETION)
        del self.pieces
        self.points, self.solids = dict.fromkeys(points), list(solids)

    @staticmethod
    def from_kernel(variables: int, points: Sequence[Vector], solids: Sequence[tuple[int, Matrix, Matrix]]) -> Parts:
        return Parts(variables, points, (Piece(dimension, rows, (), forms) for dimension, rows, forms in solids))

    @staticmethod
    def of_moves(size: int, moves: Iterable[Vector]) -> Parts:
        """Return the pairs of their positive and negative parts, in the order of the moves."""
        halves = ([a if a > 0 else 0 for a in move] + [0 if a > 0 else -a for a in move] for move in sorted(moves))
        return Parts(2 * size, map(tuple, halves))

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:  # type: ignore[override]
        return (*map(Piece.at, self.points), *self.solids)

    @cached_property
    def _sizes(self) -> list[int | None]:
        return [*[1] * len(self.points), *(kernel.count(piece, self.options.threads) for piece in self.solids)]
