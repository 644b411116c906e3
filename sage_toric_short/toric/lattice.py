"""A lattice of moves, and the polyhedra that are described in it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from sage.matrix.constructor import matrix as sage_matrix
from sage.rings.integer_ring import ZZ

from .. import kernel
from ..inputs import matrix_rows
from ..polyhedra.piece import Piece
from ..vectors import Matrix, Vector, affine, at_least, combination, identity, image, plus, transposed


def echelon_rows(rows: Matrix, size: int) -> Matrix:
    """Return the Hermite basis of the lattice that the rows span."""
    return matrix_rows(sage_matrix(ZZ, len(rows), size, rows).echelon_form(include_zero_rows=False), "the lattice")


class Lattice:
    """The vectors ``v = basis * z``: all with ``matrix * v = 0``, or with ``generators`` a part of finite index."""

    def __init__(self, matrix: Matrix, size: int, generators: Matrix | None = None) -> None:
        self.matrix, self.size = matrix, size
        self.is_saturated = generators is None
        self.generators = kernel.split_lattice(matrix, size)[0] if generators is None else generators
        self.rank = len(self.generators)
        self.basis = transposed(self.generators, size)

    @staticmethod
    def spanned_by(rows: Matrix, size: int) -> Lattice:
        """The result depends on the lattice alone, and not on the rows that span it."""
        echelon = echelon_rows(rows, size)
        saturation = Lattice(kernel.split_lattice(echelon, size)[0], size)
        if echelon_rows(saturation.generators, size) == echelon:
            return saturation
        return Lattice(saturation.matrix, size, matrix_rows(sage_matrix(ZZ, echelon).LLL(), "the lattice"))

    @cached_property
    def echelon(self) -> Matrix:
        return echelon_rows(self.generators, self.size)

    def residue(self, vector: Vector) -> Vector:
        """Return a linear image, or a remainder, that two vectors share exactly if they differ by a move."""
        if self.is_saturated:
            return image(self.matrix, vector)
        for row in self.echelon:
            pivot = next(k for k, entry in enumerate(row) if entry)
            vector = plus(vector, row, -(vector[pivot] // row[pivot]))
        return vector

    def __contains__(self, move: Vector) -> bool:
        return not any(self.residue(move))

    def coordinates_of(self, moves: Sequence[Vector]) -> Matrix:
        """Return the ``z`` of these vectors of the lattice."""
        wanted = sage_matrix(ZZ, len(moves), self.size, moves)
        return matrix_rows(sage_matrix(ZZ, self.generators).solve_left(wanted), "the moves")

    def forms(self, rows: Iterable[Vector]) -> Matrix:
        """Return linear forms in ``v`` as forms in ``z``."""
        return tuple(image(self.generators, row) for row in rows)

    @cached_property
    def grading(self) -> Vector | None:
        """Positive degrees of the variables in which the ideal is homogeneous; ``None`` if the fibres are infinite."""
        if not any(map(sum, self.generators)):
            return (1,) * self.size
        rows = [(-1, *column) for column in transposed(self.matrix, self.size)]
        factors = kernel.find_point(Piece.of(len(self.matrix), rows))
        return None if factors is None else combination(factors, self.matrix, self.size)

    def fibre(self, b: Sequence[int]) -> Piece:
        return Piece.of(self.size, affine(identity(self.size)), ((-entry, *row) for entry, row in zip(b, self.matrix)))

    def fibre_through(self, point: Vector) -> Piece:
        exponents = tuple((entry, *row) for entry, row in zip(point, self.basis))
        return Piece(self.rank, exponents, (), exponents)

    def pairs(self) -> Piece:
        """Return all ``(u, v) >= 0`` in one fibre, in the variables ``(v, z)``."""
        tails = tuple((0, *row, *(0,) * self.rank) for row in identity(self.size))
        heads = tuple(plus(tail, (0,) * (self.size + 1) + row) for tail, row in zip(tails, self.basis))
        return Piece(self.size + self.rank, (), (), heads + tails).restricted(at_least((0,) * 2 * self.size))
