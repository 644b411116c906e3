"""The convex hull of a set that answers only which of its points is least under a cost."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.integer_ring import ZZ

from ..inputs import integer_vector
from ..vectors import Matrix, Vector, as_inequalities, dot, identity


def convex_hull(variables: int, least: Callable[[Matrix], Vector | None], rays: Matrix, **options: Any) -> Any:
    """Return the hull of a finite set plus a cone. The hull of the vertices found grows until no facet gives way."""
    ties = identity(variables)
    options = {"base_ring": ZZ, "ambient_dim": variables, **options}
    first = least(ties)
    if first is None:
        return Polyhedron(**options)
    vertices, confirmed = {first}, set()
    while True:
        hull = Polyhedron(vertices=sorted(vertices), rays=rays, base_ring=ZZ)
        equations = hull.equations_list()
        known = len(vertices)
        for row in (*hull.inequalities_list(), *as_inequalities(equations)):
            facet = integer_vector(row, "a facet")
            if facet not in confirmed:
                point = least((facet[1:], *ties))
                if point is not None and facet[0] + dot(facet[1:], point) < 0:
                    vertices.add(point)
                else:
                    confirmed.add(facet)
        if len(vertices) == known:
            return Polyhedron(vertices=hull.vertices_list(), rays=hull.rays_list(), **options)
