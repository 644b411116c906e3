"""The lattice points of one polyhedron, under an affine map."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from .. import kernel
from ..vectors import Matrix, Vector, affine, combination, identity, plus, scaled


@lru_cache(maxsize=32)
def identity_map(dimension: int) -> Matrix:
    return affine(identity(dimension))


@dataclass(frozen=True)
class Piece:
    """
    The points ``coordinates * (1, z)``, for the ``z`` in `Z^dimension` that satisfy the constraints.

    Every row is an affine form in ``z`` with its constant first.
    """

    dimension: int
    inequalities: Matrix
    equations: Matrix
    coordinates: Matrix
    # Of the same polyhedron in ``z``, as in a Description, where they are known.
    generators: Matrix = field(default=(), compare=False)

    @staticmethod
    def of(dimension: int, inequalities: Iterable[Vector], equations: Iterable[Vector] = ()) -> Piece:
        """Return the piece whose map is the identity."""
        return Piece(dimension, tuple(inequalities), tuple(equations), identity_map(dimension))

    @property
    def has_rows(self) -> bool:
        """Whether the constraints can be read at no cost."""
        return True

    @staticmethod
    def at(point: Sequence[int]) -> Piece:
        return Piece(0, (), (), tuple(zip(point)))

    @property
    def point(self) -> Vector | None:
        """The point of a piece that is written as one."""
        if self.dimension or self.inequalities or self.equations:
            return None
        return tuple(row[0] for row in self.coordinates)

    def pulled_back(self, rows: Iterable[Vector]) -> Matrix:
        """Return affine forms on the image as forms in ``z``."""
        forms = (combination(row[1:], self.coordinates, self.dimension + 1) + (row[0],) for row in rows)
        return tuple((form[0] + form[-1], *form[1:-1]) for form in forms)

    def restricted(self, inequalities: Iterable[Vector] = (), equations: Iterable[Vector] = ()) -> Piece:
        """Return the part whose image satisfies the constraints."""
        return Piece(
            self.dimension,
            self.inequalities + self.pulled_back(inequalities),
            self.equations + self.pulled_back(equations),
            self.coordinates,
        )

    def mapped(self, forms: Iterable[Vector]) -> Piece:
        """Return the piece followed by an affine map."""
        return Piece(self.dimension, self.inequalities, self.equations, self.pulled_back(forms))

    def paired_with(self, other: Piece) -> Piece:
        """Return the pairs ``(z, z')`` that have one image. It is the intersection, if both maps are injective."""

        def left(rows: Matrix) -> Matrix:
            return tuple(row + (0,) * other.dimension for row in rows)

        def right(rows: Matrix) -> Matrix:
            return tuple(row[:1] + (0,) * self.dimension + row[1:] for row in rows)

        agree = tuple(
            (ours[0] - theirs[0], *ours[1:], *scaled(-1, theirs[1:]))
            for ours, theirs in zip(self.coordinates, other.coordinates)
        )
        return Piece(
            self.dimension + other.dimension,
            left(self.inequalities) + right(other.inequalities),
            agree + left(self.equations) + right(other.equations),
            left(self.coordinates),
        )

    def simplified(self) -> Piece | None:
        """Return the same points, with no equation and no needless inequality; ``None`` if there are none."""
        description = kernel.simplified(self)
        if description is None:
            return None
        dimension, inequalities, coordinates = description
        result = Piece(dimension, inequalities, (), coordinates)
        return None if result.is_empty() else result

    def is_empty(self) -> bool:
        return kernel.find_point(self) is None

    def __contains__(self, point: Vector) -> bool:
        agree = tuple((row[0] - entry, *row[1:]) for row, entry in zip(self.coordinates, point))
        return not Piece(self.dimension, self.inequalities, self.equations + agree, ()).is_empty()

    def __iter__(self) -> Iterator[Vector]:
        """Iterate lazily; the piece must be bounded."""
        for point, step, length in kernel.Runs(self):
            for _ in range(length):
                yield point
                point = plus(point, step)

    def has_at_most(self, most: int) -> bool:
        """Return whether a bounded piece has at most so few points."""
        return all(found < most for found, _ in zip(range(most + 1), self))
