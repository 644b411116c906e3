"""What a file says of a polyhedron, in rows whose constant comes first; and the way to and from the public kinds."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..inputs import cleared_vector, integer_vector
from ..polyhedra.convex_hull import ConvexHull
from ..polyhedra.description import Description, described, polyhedron_of
from ..polyhedra.linear_system import LinearSystem
from ..vectors import Matrix, Vector, scaled, unit
from .numbers import Row, cleared


@dataclass
class Outline:
    """
    The points that satisfy the constraints and, unless ``generators`` is ``None``, lie in their hull.

    A generator ``(q, p)`` is the point ``p / q``, or for ``q = 0`` a ray. A congruence ends in its modulus.
    """

    dimension: int
    inequalities: list[Vector] = field(default_factory=list)
    equations: list[Vector] = field(default_factory=list)
    strict: list[Vector] = field(default_factory=list)
    congruences: list[Vector] = field(default_factory=list)
    generators: list[Vector] | None = None
    # Whether a hull is a ``ConvexHull`` even if the caller did not ask for one.
    is_lazy: bool = False

    def is_hull(self) -> bool:
        return self.generators is not None and not (
            self.inequalities or self.equations or self.strict or self.congruences
        )

    def _nonzero_generators(self) -> Matrix:
        return tuple(filter(any, self.generators or ()))

    def sage_hull(self) -> Any:
        return polyhedron_of(self.dimension, self._nonzero_generators(), base_ring=QQ)

    def _convex_hull(self) -> ConvexHull:
        rows = self._nonzero_generators()
        points = [p if q == 1 else [Integer(a) / Integer(q) for a in p] for q, *p in rows if q]
        return ConvexHull(points, [p for q, *p in rows if not q], self.dimension)

    def by_constraints(self) -> Outline:
        """Return the same set with no generators. There is an inequality, so that no program assumes its own."""
        inequalities, equations = self.inequalities, self.equations
        if self.generators is not None:
            facets = Description.of_generators(self.dimension, self._nonzero_generators()).with_rows()
            inequalities, equations = [*(facets.inequalities or ()), *inequalities], [*facets.equations, *equations]
        return replace(
            self, inequalities=inequalities or [unit(self.dimension + 1, 0)], equations=equations, generators=None
        )

    def by_generators(self) -> list[Vector]:
        if self.generators is not None and self.is_hull():
            return self.generators
        Q = self.by_constraints().polyhedron().polyhedron()
        rays = Q.rays_list() + Q.lines_list() + [[-entry for entry in line] for line in Q.lines_list()]
        return _generator_rows(Q.vertices_list(), rays)

    def require_closed(self, format: str) -> None:
        for kind, rows in ("strict inequalities", self.strict), ("congruences", self.congruences):
            if rows:
                raise ValueError(f"{format}'s format cannot hold {kind}; Normaliz's can")

    def polyhedron(self, lazy: bool = False) -> Any:
        if self.is_hull():
            return self._convex_hull() if lazy or self.is_lazy else self.sage_hull()
        rows = self if self.generators is None else self.by_constraints()
        return LinearSystem(
            rows.inequalities, rows.equations, rows.dimension, strict=rows.strict, congruences=rows.congruences
        )


def _generator_rows(points: Iterable[Any], rays: Iterable[Any]) -> list[Vector]:
    rows = [[1, *point] for point in points] + [[0, *ray] for ray in rays]
    return [cleared_vector(row, "a generator") for row in rows]


def outlined(P: Any) -> Outline:
    """Return the outline of any kind of polyhedron that users may pass."""
    if isinstance(P, ConvexHull):
        return Outline(int(P.ambient_dim()), generators=_generator_rows(P.points(), P.rays() if P.points() else ()))
    if isinstance(P, LinearSystem):
        kinds = P.inequalities(), P.equations(), P.strict_inequalities(), P.congruences()
        ieqs, eqns, strict, congruences = ([integer_vector(row, "a row") for row in rows] for rows in kinds)
        return Outline(int(P.ambient_dim()), ieqs, eqns, strict, congruences)
    rows = described(P, need_rows=True)
    return Outline(rows.dimension, list(rows.inequalities or ()), list(rows.equations))


def nonnegativity(columns: int, variables: Collection[int]) -> list[Row]:
    return [list(unit(columns, k + 1)) for k in sorted(variables)]


def from_constraints(columns: int, rows: Sequence[Row], equations: Collection[int]) -> Outline:
    ieqs, eqns = ([cleared(row) for k, row in enumerate(rows) if (k in equations) == side] for side in (False, True))
    return Outline(columns - 1, ieqs, eqns)


def from_generators(columns: int, rows: Sequence[Row], lines: Collection[int] = ()) -> Outline:
    """Rays with no point begin at the origin."""
    generators = [*map(cleared, rows), *(scaled(-1, cleared(rows[k])) for k in sorted(lines))]
    if any(map(any, generators)) and not any(row[0] for row in generators):
        generators.append(unit(columns, 0))
    return Outline(columns - 1, generators=generators)
