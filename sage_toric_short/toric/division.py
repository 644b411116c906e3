"""Division by a reduced Groebner basis, without listing it and without dividing step by step."""

from __future__ import annotations

from functools import cached_property
from math import inf

from .. import kernel
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..polyhedra.staircase import split_by_heads
from ..vectors import Matrix, Vector, affine, at_most, identity, plus, scaled
from .lattice import Lattice

# A listed basis divides, within so many steps for each binary digit. That spares an integer program of high rank.
_MOST_STEPS = 5000


def _box(low: Vector, high: Vector) -> Piece:
    """In ``high``, -1 stands for no bound."""
    free = [k for k in range(len(low)) if low[k] != high[k]]
    steps = dict(zip(free, identity(len(free))))
    rows = [(0, *step) for step in steps.values()]
    rows += [(high[k] - low[k], *scaled(-1, step)) for k, step in steps.items() if high[k] >= 0]
    forms = tuple((corner, *steps.get(k, (0,) * len(free))) for k, corner in enumerate(low))
    return Piece(len(free), tuple(rows), (), forms)


class Division:
    def __init__(self, lattice: Lattice, order: Matrix, basis: Region) -> None:
        self.lattice, self.order, self.basis = lattice, order, basis
        self._size = lattice.size

    def reducers(self, exponent: Vector) -> Region:
        """Return the elements whose heads divide the monomial."""
        size = self._size
        points = (Piece.at(pair) for pair in self.basis.points if all(map(int.__le__, pair, exponent)))
        bounds = [row + (0,) * size for row in at_most(exponent)]
        return Region(2 * size, (*points, *(piece.restricted(bounds) for piece in self.basis.solids)))

    def reduced_once(self, exponent: Vector) -> Vector:
        pair = self.reducers(exponent).some_point()
        return exponent if pair is None else plus(plus(exponent, pair, -1), pair[self._size :])

    @cached_property
    def _moves(self) -> kernel.Moves:
        moves = kernel.Moves()
        for pair in self.basis.points:
            moves.add(plus(pair[: self._size], pair[self._size :], -1))
        return moves

    def normal_form(self, exponent: Vector) -> Vector:
        """Return the least point of the monomial's fibre."""
        if not self.basis.solids and (divided := self._moves.normal_form(exponent, _MOST_STEPS)) is not None:
            return divided
        return kernel.minimize(self.lattice.fibre_through(exponent), self.order)[1]

    @cached_property
    def _staircase(self) -> tuple[list[Piece], list[Piece]]:
        orthant = Piece.of(self._size, affine(identity(self._size)))
        return split_by_heads(orthant, orthant.inequalities, self.basis.pieces)

    def _monomials(self, pieces: list[Piece]) -> Region:
        # However long its parts are, the basis that they came from may have been found in either way.
        return Region(self._size, (), inf).tidied(pieces)

    @cached_property
    def standard(self) -> Region:
        if self.basis.solids:
            return self._monomials(self._staircase[0])
        heads = [pair[: self._size] for pair in self.basis.points]
        return Region(self._size, map(_box, *kernel.standard_boxes(heads, self._size, None)), inf)

    @cached_property
    def nonstandard(self) -> Region:
        return self._monomials(self._staircase[1])

    def normal_form_pairs(self) -> Region:
        """Return the pairs of a monomial and its normal form: each standard monomial with its whole fibre."""
        pieces = []
        for piece in self.standard.pieces:
            padding = (0,) * self.lattice.rank
            standard = tuple(row + padding for row in piece.coordinates)
            others = tuple(row + move for row, move in zip(piece.coordinates, self.lattice.basis))
            rows = tuple(row + padding for row in piece.inequalities) + others
            pieces.append(Piece(piece.dimension + self.lattice.rank, rows, (), others + standard))
        return self.standard.with_pieces(pieces, variables=2 * self._size)
