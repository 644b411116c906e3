"""Polyhedra given by inequalities and equations alone."""

from __future__ import annotations

import reprlib
from typing import Any

from sage.geometry.cone import ConvexRationalPolyhedralCone
from sage.geometry.lattice_polytope import LatticePolytopeClass
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..inputs import matrix_rows, natural_number, rational, require_dimension, sage_vector
from ..storage import Reduction, reads, stored
from ..vectors import Matrix, affine, scaled, unit
from .piece import Piece


@reads("linear system")
class LinearSystem(SageObject):
    r"""
    A rational polyhedron given by inequalities and equations. No vertex is computed.

    INPUT:

    - ``ieqs`` -- rows ``(b, a1, ..., an)`` of rationals, each meaning `b + a \cdot x \geq 0`
    - ``eqns`` -- rows of the same length, each meaning `b + a \cdot x = 0`
    - ``ambient_dim`` -- `n`; needed only if there are no rows

    EXAMPLES::

        sage: S = LinearSystem([[0, 1, 0], [0, 0, 1], [1, -1, -1]]); S
        Linear system of 3 inequalities and 0 equations in dimension 2
        sage: integral_points_count(100 * S)
        5151
    """

    def __init__(self, ieqs: Any = (), eqns: Any = (), ambient_dim: Any = None) -> None:
        columns = None if ambient_dim is None else natural_number(ambient_dim, "ambient_dim") + 1
        self._inequalities = matrix_rows(() if ieqs is None else ieqs, "ieqs", columns, clear_denominators=True)
        columns = len(self._inequalities[0]) if self._inequalities else columns
        self._equations = matrix_rows(() if eqns is None else eqns, "eqns", columns, clear_denominators=True)
        columns = len(self._equations[0]) if self._equations else columns
        if columns == 0:
            raise ValueError("a row needs at least its constant term")
        self._dimension = (columns or 1) - 1
        require_dimension(self._dimension)

    def ambient_dim(self) -> Integer:
        """
        Return the number of variables.

        EXAMPLES::

            sage: LinearSystem([[0, 1, 0]]).ambient_dim()
            2
        """
        return Integer(self._dimension)

    def inequalities(self) -> tuple[Any, ...]:
        """
        Return the inequalities, with their denominators cleared.

        EXAMPLES::

            sage: LinearSystem([[1/2, -1]]).inequalities()
            ((1, -2),)
        """
        return tuple(map(sage_vector, self._inequalities))

    def equations(self) -> tuple[Any, ...]:
        """
        Return the equations, with their denominators cleared.

        EXAMPLES::

            sage: LinearSystem(eqns=[[-1, 1/3, 1]]).equations()
            ((-3, 1, 3),)
        """
        return tuple(map(sage_vector, self._equations))

    def polyhedron(self, **options: Any) -> Polyhedron_base:
        """
        Return Sage's ``Polyhedron``, which computes the vertices. The options are passed on to it.

        EXAMPLES::

            sage: LinearSystem([[0, 1], [7, -2]]).polyhedron().vertices_list()
            [[7/2], [0]]
        """
        always = (1,) + (0,) * self._dimension  # with no rows Sage would make the empty set
        return Polyhedron(ieqs=[always, *self._inequalities], eqns=self._equations, **{"base_ring": QQ, **options})

    def __mul__(self, factor: Any) -> LinearSystem:
        """Return the dilation. Zero times a system is its recession cone: for a polytope, the origin."""
        scale = rational(factor, "the dilation factor")
        top, bottom = abs(scale.numerator), scale.denominator * (-1 if scale < 0 else 1)

        def dilated(rows: Matrix) -> Matrix:
            return tuple((row[0] * top, *scaled(bottom, row[1:])) for row in rows)

        if not top and not has_real_point(as_piece(self)):
            return self
        return LinearSystem(dilated(self._inequalities), dilated(self._equations), self._dimension)

    __rmul__ = __mul__

    def _fields(self) -> tuple[Matrix, Matrix, int]:
        return self._inequalities, self._equations, self._dimension

    def __eq__(self, other: object) -> bool:
        """Return whether the rows are the same."""
        return isinstance(other, LinearSystem) and self._fields() == other._fields()

    def __hash__(self) -> int:
        return hash(self._fields())

    def __reduce__(self) -> Reduction:
        return stored("linear system", *self._fields())

    def _repr_(self) -> str:
        inequalities, equations = len(self._inequalities), len(self._equations)
        return (
            f"Linear system of {inequalities} inequalit{'y' if inequalities == 1 else 'ies'} and "
            f"{equations} equation{'' if equations == 1 else 's'} in dimension {self._dimension}"
        )


POLYHEDRON_TYPES = (LinearSystem, Polyhedron_base, LatticePolytopeClass, ConvexRationalPolyhedralCone)


def has_real_point(piece: Piece) -> bool:
    """Return whether the polyhedron has a rational point: whether the cone over it has a lattice point."""
    size = piece.dimension + 1
    cone = Piece(size, ((-1, *unit(size, 0)), *affine(piece.inequalities)), affine(piece.equations), ())
    return not cone.is_empty()


def as_piece(P: Any) -> Piece:
    """Return the lattice points of any kind of polyhedron that users may pass."""
    if isinstance(P, LatticePolytopeClass):
        P = Polyhedron(vertices=list(map(list, P.vertices())), ambient_dim=P.lattice_dim(), base_ring=ZZ)
    elif isinstance(P, ConvexRationalPolyhedralCone):
        P = Polyhedron(vertices=[[0] * P.lattice_dim()], rays=list(map(list, P.rays())), base_ring=ZZ)
    if isinstance(P, Polyhedron_base):
        if P.base_ring() not in (ZZ, QQ):
            raise TypeError(f"the polyhedron must be over ZZ or QQ, not {P.base_ring()}")
        never = [[-1] + [0] * P.ambient_dim()] if P.is_empty() else []
        P = LinearSystem(P.inequalities_list() + never, P.equations_list(), P.ambient_dim())
    if not isinstance(P, LinearSystem):
        raise TypeError(f"expected a Polyhedron, LatticePolytope, Cone or LinearSystem, not {reprlib.repr(P)}")
    return Piece.of(P._dimension, P._inequalities, P._equations)
