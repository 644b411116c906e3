"""Sets of lattice points as disjoint unions of pieces, and their algebra."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate, chain
from random import Random
from typing import Any

from .. import kernel
from ..inputs import work_options
from ..vectors import Matrix, Vector, affine, as_inequalities, dot, identity, image, primitive, scaled, unit
from ..work.run import Options
from .overlap import common_parts, obstacles_from
from .piece import Piece
from .points import contains, is_evidently_bounded, points_of, some_point
from .projection import injective_pieces
from .ranking import Ranking
from .sampling import Sampler, sampler_for
from .shadows import Budget, split_by_shadows

# Past these, an operation raises TooManyCuts, and its caller works on the terms instead. That is cheap for a
# difference or a union, and costly for a projection.
_BOOLEAN_BUDGET = Budget(cuts=24, floors=3)
_PROJECTION_BUDGET = Budget(cuts=24)
_FEW_SOLIDS = 100

StoredRegion = tuple[Any, ...]  # the variables, the pieces' fields, and ranked_up_to unless it is 0


class Region:
    """
    Disjoint pieces in `Z^variables`, each with a map that is injective on its lattice points.

    A draw is quickest from the pieces, and then depends on them. Where another method could have found other pieces for
    the same set, ``ranked_up_to`` says up to how many points a draw goes by the lexicographic rank instead.
    The ``options`` are those of the call that made the set; they serve the work that it left for later.
    """

    # Whether the pieces can be read at no cost.
    has_pieces = True

    def __init__(
        self, variables: int, pieces: Iterable[Piece], ranked_up_to: float = 0, options: Options | None = None
    ) -> None:
        self.variables = variables
        self.pieces = tuple(pieces)
        self.ranked_up_to = ranked_up_to
        self._options = options
        self._samplers: dict[int, Sampler] = {}

    def to_data(self) -> StoredRegion:
        pieces = tuple((p.dimension, p.inequalities, p.equations, p.coordinates) for p in self.pieces)
        return (self.variables, pieces, self.ranked_up_to) if self.ranked_up_to else (self.variables, pieces)

    @staticmethod
    def from_data(data: StoredRegion) -> Region:
        return Region(data[0], (Piece(*fields) for fields in data[1]), *data[2:])

    @property
    def options(self) -> Options:
        return self._options or work_options(None, None)

    @cached_property
    def points(self) -> dict[Vector, None]:
        """The pieces that are single points, as an ordered set."""
        return {point: None for piece in self.pieces if (point := piece.point) is not None}

    @cached_property
    def solids(self) -> list[Piece]:
        """The other pieces."""
        return [piece for piece in self.pieces if piece.point is None]

    def with_pieces(self, pieces: Iterable[Piece], other: Region | None = None, variables: int | None = None) -> Region:
        """Return a region that was made from this one, and maybe from another."""
        ranked_up_to = max(self.ranked_up_to, 0 if other is None else other.ranked_up_to)
        options = self._options or (None if other is None else other._options)
        return Region(self.variables if variables is None else variables, pieces, ranked_up_to, options)

    def tidied(self, pieces: Iterable[Piece], points: Iterable[Vector] = ()) -> Region:
        solids = (simple for piece in pieces if (simple := piece.simplified()) is not None)
        return self.with_pieces(chain(map(Piece.at, points), solids))

    @cached_property
    def growth(self) -> Matrix:
        """Generators of the cone of the directions in which the set is infinite."""
        doubtful = (piece for piece in self.solids if not is_evidently_bounded(piece))
        rays = (ray for piece in doubtful for ray in kernel.recession_generators(piece))
        return tuple(sorted({primitive(ray) for ray in rays if any(ray)}))

    @cached_property
    def _sizes(self) -> list[int | None]:
        threads = self.options.threads
        return [kernel.count(piece, threads) if piece.point is None else 1 for piece in self.pieces]

    def count(self) -> int | None:
        """Return the number of points; ``None`` if there are infinitely many."""
        return None if None in self._sizes else sum(filter(None, self._sizes))

    def known_count(self) -> int | None:
        """Return the number of points if it is finite, and known or no work to find."""
        is_quick = len(self.solids) <= _FEW_SOLIDS and all(piece.dimension <= 3 for piece in self.solids)
        return self.count() if is_quick or "_sizes" in vars(self) else None

    def is_finite(self) -> bool:
        return not self.growth

    def __contains__(self, point: Vector) -> bool:
        return point in self.points or any(contains(piece, point) for piece in self.solids)

    def __iter__(self) -> Iterator[Vector]:
        return chain(self.points, chain.from_iterable(map(points_of, self.solids)))

    def some_point(self) -> Vector | None:
        found = chain(self.points, map(some_point, self.solids))
        return next((point for point in found if point is not None), None)

    def reaches(self, inequality: Vector) -> bool:
        """Return whether some point satisfies an inequality."""
        return any(not piece.restricted([inequality]).is_empty() for piece in self.pieces)

    def goes_below_zero(self, variable: int) -> bool:
        return self.reaches((-1, *scaled(-1, unit(self.variables, variable))))

    def least(self, costs: Matrix) -> Vector | None:
        """Return a point whose costs are lexicographically least; ``None`` if this finite set is empty."""
        optima = (kernel.minimize(piece, costs) for piece in self.solids)
        candidates = chain(self.points, (point for status, point in optima if status == "attained"))
        return min(candidates, key=lambda point: image(costs, point), default=None)

    @cached_property
    def _running_sizes(self) -> list[int]:
        return list(accumulate(size or 0 for size in self._sizes))

    @cached_property
    def _ranking(self) -> Ranking:
        solids = [(piece, size) for piece, size in zip(self.pieces, self._sizes) if size and piece.point is None]
        return Ranking(sorted(self.points), solids)

    def random_point(self, random: Random) -> Vector:
        """Return a uniform point of a finite set that is not empty."""
        rank = random.randrange(self._running_sizes[-1])
        if self._running_sizes[-1] <= self.ranked_up_to:
            return self._ranking.point(rank)
        number = bisect(self._running_sizes, rank)
        if number not in self._samplers:
            self._samplers[number] = sampler_for(self.pieces[number], self._sizes[number] or 0, self.options.threads)
        return self._samplers[number](random)

    def restricted(self, inequalities: Matrix, equations: Matrix = ()) -> Region:
        rows = inequalities + as_inequalities(equations)
        points = (point for point in self.points if all(row[0] + dot(row[1:], point) >= 0 for row in rows))
        return self.tidied((piece.restricted(inequalities, equations) for piece in self.solids), points)

    def mapped(self, matrix: Matrix) -> Region:
        """Return the image under a linear map that is injective on this set."""
        return self.with_pieces((piece.mapped(affine(matrix)) for piece in self.pieces), variables=len(matrix))

    def translated(self, step: Vector) -> Region:
        forms = tuple((entry, *row) for entry, row in zip(step, identity(self.variables)))
        return self.with_pieces(piece.mapped(forms) for piece in self.pieces)

    def intersection(self, other: Region) -> Region:
        points = [point for point in self.points if point in other]
        points += [point for point in other.points if point not in self.points and point in self]
        parts = (part for ours in self.solids for theirs in other.solids for part in common_parts(ours, theirs))
        return self.with_pieces(chain(map(Piece.at, points), parts), other)

    def difference(self, other: Region, budget: Budget = _BOOLEAN_BUDGET) -> Region:
        parts = []
        for piece in self.tidied(self.solids).pieces:
            obstacles = [obstacle for theirs in other.pieces for obstacle in obstacles_from(theirs, piece)]
            parts += split_by_shadows(piece, obstacles, budget)[0]
        return self.with_pieces((), other).tidied(parts, (point for point in self.points if point not in other))

    def union(self, other: Region, budget: Budget = _BOOLEAN_BUDGET) -> Region:
        # Points must not riddle a solid with holes; and the side with fewer pieces is the one to cut up.
        kept, cut = sorted((self, other), key=lambda region: -len(region.solids))
        solids = Region(self.variables, kept.solids)
        rest = Region(self.variables, cut.solids).difference(solids, budget)
        solids = Region(self.variables, solids.pieces + rest.pieces)
        points = (point for point in {**self.points, **other.points} if point not in solids)
        return self.with_pieces(chain(map(Piece.at, points), solids.pieces), other)

    def projected(self, matrix: Matrix) -> Region:
        """Return the image under any linear map."""
        points = dict.fromkeys(image(matrix, point) for point in self.points)
        result = self.with_pieces(map(Piece.at, points), variables=len(matrix))
        for piece in self.tidied(self.solids).mapped(matrix).pieces:
            result = result.union(result.tidied(injective_pieces(piece, _PROJECTION_BUDGET)), _PROJECTION_BUDGET)
        return result
