"""Polyhedra given by points and rays alone."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.representation import Hrepresentation, Line, Ray
from sage.modules.free_module import FreeModule
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..inputs import (
    is_plain,
    matrix_rows,
    natural_number,
    rational,
    rational_vector,
    require_dimension,
    require_shape,
    rows_of,
    sage_vector,
)
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix, Vector, affine, primitive, scaled
from .description import DescribedPolyhedron, Description, generator_of, polyhedron_of
from .piece import Piece


def _read_points(points: Any, size: int | None) -> tuple[list[Vector], list[Any], int | None]:
    """Return the generators of the points, the directions of Sage's rays and lines among them, and their length."""
    if is_plain(points, size):
        return [(1, *point) for point in matrix_rows(points, "the points")], [], len(points[0])
    generators, directions = [], []
    for number, row in enumerate(rows_of(points, "the points")):
        if isinstance(row, Hrepresentation):
            raise TypeError("the points hold an inequality or an equation; those make a LinearSystem")
        point = rational_vector(row, f"point {number}", size)
        size = len(point)
        require_shape(number + 1, size, "the list of points")
        if isinstance(row, (Ray, Line)):
            directions += [point, tuple(-entry for entry in point)] if isinstance(row, Line) else [point]
        else:
            generators.append(generator_of(point))
    return generators, directions, size


class ConvexHull(DescribedPolyhedron):
    r"""
    A rational polyhedron given by points and rays. No facet is computed unless a method needs it.

    INPUT:

    - ``points`` -- rational points, repeated or interior ones too; or the ``Vrepresentation()`` of a ``Polyhedron``
    - ``rays`` -- rational directions in which it is unbounded
    - ``ambient_dim`` -- needed only if there are neither

    EXAMPLES::

        sage: H = ConvexHull([(0, 0), (1, 0), (0, 1), (1/3, 1/3)]); H
        Convex hull of 4 points in dimension 2
        sage: integral_points_count(100 * H)
        5151
        sage: (1, 0) in H, (1, 1) in H
        (True, False)
    """

    def __init__(self, points: Any, rays: Any = (), ambient_dim: Any = None) -> None:
        size = None if ambient_dim is None else natural_number(ambient_dim, "ambient_dim")
        generators, directions, size = _read_points(points, size)
        given = matrix_rows(() if rays is None else rays, "the rays", size, clear_denominators=True)
        cleared = given + matrix_rows(directions, "the rays", clear_denominators=True)
        self._assign(len(given[0]) if given else size or 0, (*generators, *affine(filter(any, cleared))))

    def _assign(self, dimension: int, generators: Matrix) -> ConvexHull:
        require_dimension(dimension)
        self._generators = generators
        self._description = Description.of_generators(dimension, generators)
        return self

    def ambient_dim(self) -> Integer:
        """
        Return the number of coordinates.

        EXAMPLES::

            sage: ConvexHull([(0, 1, 0)]).ambient_dim()
            3
        """
        return Integer(self._description.dimension)

    def points(self) -> tuple[Any, ...]:
        """
        Return the points as they were given.

        EXAMPLES::

            sage: ConvexHull([(0, 1/2), (2, 3)]).points()
            ((0, 1/2), (2, 3))
        """
        space = FreeModule(QQ, self._description.dimension)
        points = tuple(space(row[1:]) / row[0] for row in self._generators if row[0])
        for point in points:
            point.set_immutable()
        return points

    def rays(self) -> tuple[Any, ...]:
        """
        Return the rays, with their denominators cleared.

        EXAMPLES::

            sage: ConvexHull([(0, 0)], rays=[(1/2, 1)]).rays()
            ((1, 2),)
        """
        return tuple(sage_vector(row[1:]) for row in self._generators if not row[0])

    def polyhedron(self, **options: Any) -> Polyhedron_base:
        """
        Return Sage's ``Polyhedron``, which computes the facets. The options are passed on to it.

        EXAMPLES::

            sage: ConvexHull([[0], [1], [7/2]]).polyhedron().vertices_list()
            [[0], [7/2]]
        """
        return polyhedron_of(self._description.dimension, self._generators, **options)

    def __contains__(self, point: Any) -> bool:
        """Return whether it is a lattice point of the hull: whether a multiple of ``(1, point)`` is in the cone."""
        entries = rational_vector(point, "the point", self._description.dimension)
        if any(isinstance(entry, Fraction) for entry in entries):
            return False
        # By Farkas's lemma, it is unless a form is negative on it and on no generator.
        below = (-1, -1, *(-int(entry) for entry in entries))
        return Piece(len(entries) + 1, (*affine(self._generators), below), (), ()).is_empty()

    def __mul__(self, factor: Any) -> ConvexHull:
        """Return the dilation. As for a :class:`LinearSystem`, zero times a hull is its recession cone."""
        scale = rational(factor, "the dilation factor")
        rows = (
            primitive((row[0] * scale.denominator, *scaled(scale.numerator, row[1:])))
            if row[0]
            else scaled(-1 if scale < 0 else 1, row)
            for row in self._generators
        )
        return _restore(self._description.dimension, tuple(rows))

    __rmul__ = __mul__

    def _fields(self) -> tuple[int, Matrix]:
        return self._description.dimension, self._generators

    def __eq__(self, other: object) -> bool:
        """Return whether the points and the rays are the same."""
        return isinstance(other, ConvexHull) and self._fields() == other._fields()

    def __hash__(self) -> int:
        return hash(self._fields())

    def __reduce__(self) -> Reduction:
        return stored("convex hull", *self._fields())

    def _repr_(self) -> str:
        points = sum(row[0] > 0 for row in self._generators)
        rays = len(self._generators) - points
        and_rays = f" and {rays} ray{'s' * (rays != 1)}" if rays else ""
        return f"Convex hull of {points} point{'s' * (points != 1)}{and_rays} in dimension {self.ambient_dim()}"


@reads("convex hull")
def _restore(dimension: int, generators: Matrix) -> ConvexHull:
    return ConvexHull.__new__(ConvexHull)._assign(dimension, generators)
