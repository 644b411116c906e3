"""
A minimal Markov basis inside a reduced Groebner basis.

Join two monomials of a fibre if they share a variable. A minimal generating set links the components of each fibre.
The least monomial of each component but one is the head of a basis element, whose tail is in that one. So keep the
elements whose head is the least of its component: drop ``u`` if a chain of monomials leads from it to a smaller one.
"""

from __future__ import annotations

from collections.abc import Iterator

from .. import kernel
from ..orders import positive_cones
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..polyhedra.shadows import Obstacle, split_by_shadows
from ..vectors import Matrix, Vector, image, plus, scaled
from .lattice import Lattice
from .parts import Parts

_MOST_LISTED = 3000


class _Chains:
    """Systems in ``(z, y1, ..., yk)``: ``z`` gives a head ``u`` of the piece, and ``u - basis * y`` is a monomial."""

    def __init__(self, lattice: Lattice, order: Matrix, piece: Piece) -> None:
        self._lattice, self._piece = lattice, piece
        self._heads = piece.coordinates[: lattice.size]
        self._smaller = positive_cones(lattice.forms(order))

    def _extended(self, chain: Obstacle, variables: tuple[int, ...], cone: Matrix = ()) -> Obstacle:
        """Add one monomial that holds the variables, and whose ``y`` lies in the cone."""
        gap = (0,) * chain.hidden
        rows = [row + (0,) * self._lattice.rank for row in chain.inequalities]
        for i, (head, move) in enumerate(zip(self._heads, self._lattice.basis)):
            rows.append((head[0] - (i in variables), *head[1:], *gap, *scaled(-1, move)))
        rows += [(row[0], *(0,) * self._piece.dimension, *gap, *row[1:]) for row in cone]
        return Obstacle(chain.hidden + self._lattice.rank, tuple(rows))

    def _occurs(self, chain: Obstacle) -> bool:
        rows = tuple(row + (0,) * chain.hidden for row in self._piece.inequalities) + chain.inequalities
        return not Piece(self._piece.dimension + chain.hidden, rows, (), ()).is_empty()

    def _from(self, chain: Obstacle, last: int, unused: frozenset[int]) -> Iterator[Obstacle]:
        for variable in sorted(unused):
            longer = self._extended(chain, (last, variable))
            if self._occurs(longer):
                yield from filter(self._occurs, (self._extended(longer, (variable,), cone) for cone in self._smaller))
                yield from self._from(longer, variable, unused - {variable})

    def obstacles(self) -> list[Obstacle]:
        # No smaller monomial shares a variable with a head, and a shortest chain never comes back to its variables.
        support = {i for i, head in enumerate(self._heads) if any(head)}
        others = frozenset(range(self._lattice.size)) - support
        found = (chain for first in sorted(support) for chain in self._from(Obstacle(0, ()), first, others))
        return sorted(found, key=lambda chain: chain.hidden)


def minimal_by_chains(lattice: Lattice, order: Matrix, basis: Region) -> Region:
    parts = (split_by_shadows(piece, _Chains(lattice, order, piece).obstacles())[0] for piece in basis.pieces)
    return basis.tidied(part for free in parts for part in free)


def minimal(lattice: Lattice, order: Matrix, basis: Region) -> Region:
    """Return the minimal generators among a Groebner basis. The fibres must be finite."""
    size = lattice.size
    if basis.solids and (basis.count() or 0) > max(_MOST_LISTED, 3 * len(basis.pieces)):
        return minimal_by_chains(lattice, order, basis)

    def position(pair: Vector) -> Vector:
        return image(order, pair[:size])

    moves = [plus(pair[:size], pair[size:], -1) for pair in sorted(basis, key=position)]
    return Parts.of_moves(size, kernel.minimal_generators(moves, lattice.matrix, size))
