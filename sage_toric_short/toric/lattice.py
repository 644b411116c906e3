"""The kernel of an integer matrix, and the polyhedra that are described in it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from .. import kernel
from ..polyhedra.piece import Piece
from ..vectors import Matrix, Vector, affine, at_least, combination, identity, image, plus, transposed


class Lattice:
    """The vectors ``v = basis * z`` with ``matrix * v = 0``."""

    def __init__(self, matrix: Matrix, size: int) -> None:
        self.matrix, self.size = matrix, size
        self.generators = kernel.split_lattice(matrix, size)[0]
        self.rank = len(self.generators)
        self.basis = transposed(self.generators, size)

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
