"""The semigroup of the lattice points of a pointed cone."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .. import kernel
from ..inputs import integer_vector, matrix_rows, rational_vector, sage_vector, work_options
from ..polyhedra.linear_system import POLYHEDRON_TYPES, as_piece
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..ring.element import ShortRationalFunction
from ..ring.parent import element_of_region
from ..storage import Reduction, reads, stored
from ..vectors import Matrix, affine, combination, image, primitive, scaled, transposed, violation
from ..work.run import Run
from .graded_cone import GradedCone, series_field


def _cone_of(P: Any) -> Piece:
    piece = as_piece(P)
    cone = Piece.of(piece.dimension, (row for row in piece.inequalities if not row[0]), piece.equations)
    others = [row for row in piece.inequalities if row[0]]
    if (0,) * piece.dimension not in piece or not all(cone.restricted([violation(row)]).is_empty() for row in others):
        raise ValueError("the polyhedron is not a cone with its apex at the origin")
    return cone


def _in_lattice_of(cone: Piece, generators: Matrix) -> Piece:
    columns = transposed(generators, cone.dimension)
    factors = kernel.split_lattice(columns, len(generators))[1]
    basis = transposed([image(columns, row) for row in factors], cone.dimension)
    return Piece(len(factors), (), (), affine(basis)).restricted(cone.inequalities, cone.equations)


class NormalSemigroup(SageObject):
    r"""
    The lattice points of a pointed rational cone. No Hilbert basis is computed.

    INPUT:

    - ``C`` -- a list of generators; or a ``Cone``, a ``Polyhedron`` or a :class:`LinearSystem` that is a cone
    - ``lattice`` -- ``'ambient'`` for `\ZZ^n`; ``'generated'`` for the lattice that the generators span, or, if none
      are given, the primitive vectors on the extreme rays

    EXAMPLES::

        sage: S = NormalSemigroup([[1, 0], [1, 10^30]]); S
        Normal semigroup of rank 2 in Z^2
        sage: [2, 2*10^30] in S, [2, 2*10^30 + 1] in S
        (True, False)
    """

    def __init__(self, C: Any, lattice: str = "ambient") -> None:
        if lattice not in ("ambient", "generated"):
            raise ValueError(f"lattice must be 'ambient' or 'generated', not {lattice!r}")
        generators = None
        if not isinstance(C, POLYHEDRON_TYPES):
            generators = matrix_rows(C, "the generators")
            if not generators:
                raise ValueError("the list of generators is empty, so the dimension is not known")
            C = Polyhedron(vertices=[[0] * len(generators[0])], rays=list(filter(any, generators)), base_ring=ZZ)
        cone = _cone_of(C)
        if kernel.split_lattice([row[1:] for row in cone.inequalities + cone.equations], cone.dimension)[0]:
            raise ValueError("the cone holds a line; it must be pointed")
        if lattice == "generated":
            cone = _in_lattice_of(cone, generators or tuple(map(primitive, kernel.recession_generators(cone))))
        # Its inequalities are now the facets, each primitive on the lattice.
        self._cone: Piece = cone.simplified() or cone

    def __reduce__(self) -> Reduction:
        return stored("normal semigroup", self._cone.dimension, self._cone.inequalities, self._cone.coordinates)

    def _repr_(self) -> str:
        return f"Normal semigroup of rank {self.rank()} in Z^{len(self._cone.coordinates)}"

    def _latex_(self) -> str:
        return rf"\text{{Normal semigroup of rank {self.rank()} in }}\Bold{{Z}}^{{{len(self._cone.coordinates)}}}"

    def __contains__(self, point: Any) -> bool:
        return integer_vector(point, "the point", len(self._cone.coordinates)) in self._cone

    def __eq__(self, other: object) -> bool:
        """Return whether the points are the same."""
        if not isinstance(other, NormalSemigroup) or hash(self) != hash(other):
            return False
        return self._cone == other._cone or self._is_within(other) and other._is_within(self)

    def _is_within(self, other: NormalSemigroup) -> bool:
        lattice = Piece(other._cone.dimension, (), (), other._cone.coordinates)
        basis = transposed(self._cone.coordinates, self._cone.dimension + 1)
        return all(v in lattice for v in basis) and all(ray in other for ray in kernel.recession_generators(self._cone))

    def __hash__(self) -> int:
        return hash((self._cone.dimension, len(self._cone.coordinates), len(self._cone.inequalities)))

    def rank(self) -> Integer:
        """
        Return the dimension of the cone.

        EXAMPLES::

            sage: NormalSemigroup([[1, 0, 1], [0, 1, 1]]).rank()
            2
        """
        return Integer(self._cone.dimension)

    def generating_function(
        self, ring: Any = None, *, threads: int | None = None, progress: bool | None = None
    ) -> ShortRationalFunction:
        """
        Return the multigraded Hilbert series. The arguments are those of :func:`short_generating_function`.

        EXAMPLES::

            sage: NormalSemigroup([[1, 0], [1, 2]], lattice='generated').generating_function()
            1/((1 - x0*x1^2)*(1 - x0))
        """
        region = Region(len(self._cone.coordinates), [self._cone])
        return element_of_region(region, ring, work_options(threads, progress))

    def hilbert_series(
        self,
        grading: Any,
        *,
        threads: int | None = None,
        progress: bool | None = None,
        executor: Any = None,
        checkpoint: Any = None,
    ) -> Any:
        """
        Return the series in `t` that counts the points by their degree, as a fraction in lowest terms.

        INPUT:

        - ``grading`` -- a vector that takes positive integer values on the nonzero points; it is not divided by a gcd
        - the others as for :func:`integral_points_count`

        EXAMPLES::

            sage: NormalSemigroup([[1, 0], [1, 3]]).hilbert_series([1, 0])
            (2*t + 1)/(t^2 - 2*t + 1)
        """
        cone, options = self._cone, work_options(threads, progress, executor, checkpoint)
        weights: Any = rational_vector(grading, "the grading", len(cone.coordinates))
        values = combination(weights, cone.coordinates, cone.dimension + 1)[1:]
        if any(Fraction(value).denominator != 1 for value in values):
            raise ValueError("the grading takes values on the semigroup that are not integers")
        degrees = tuple(map(int, values))
        not_above = Piece(cone.dimension, (*cone.inequalities, (0, *scaled(-1, degrees))), (), ())
        if kernel.count(not_above, 1) != 1:
            raise ValueError("the grading is not positive on the cone")
        run = Run("Hilbert series", options, ("hilbert", cone.inequalities, degrees))
        return GradedCone.of(cone, degrees).graded_series(run) if cone.dimension else series_field().one()

    def gorenstein_point(self) -> Any:
        """
        Return the point whose translate of the semigroup is the interior; ``None`` if there is none.

        It is the lattice point on which every primitive facet form is 1.

        EXAMPLES::

            sage: NormalSemigroup([[1, 0], [10^30 - 1, 10^30]]).gorenstein_point()
            (1, 1)
        """
        equations = tuple((-1, *row[1:]) for row in self._cone.inequalities)
        point = kernel.find_point(Piece(self._cone.dimension, (), equations, self._cone.coordinates))
        return None if point is None else sage_vector(point)

    def is_gorenstein(self) -> bool:
        """
        Return whether the semigroup ring is Gorenstein.

        EXAMPLES::

            sage: NormalSemigroup([[1, 0], [1, 2]]).is_gorenstein(), NormalSemigroup([[1, 0], [1, 3]]).is_gorenstein()
            (True, False)
        """
        return self.gorenstein_point() is not None


@reads("normal semigroup")
def _restore(dimension: int, facets: Matrix, coordinates: Matrix) -> NormalSemigroup:
    semigroup = NormalSemigroup.__new__(NormalSemigroup)
    semigroup._cone = Piece(dimension, facets, (), coordinates)
    return semigroup
