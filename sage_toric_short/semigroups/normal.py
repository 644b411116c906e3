"""The semigroup of the lattice points of a pointed cone."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .. import kernel
from ..inputs import integer_vector, matrix_rows, rational_vector, sage_vector, work_options
from ..polyhedra.description import POLYHEDRON_TYPES, Description, described
from ..polyhedra.piece import Piece
from ..polyhedra.region import Region
from ..ring.element import ShortRationalFunction
from ..ring.parent import element_of_region
from ..series.graded_cone import GradedCone, Unbounded, series_field
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix, Vector, affine, combination, identity, image, primitive, transposed, unit, violation
from ..work.run import Run
from .cone import Cone
from .hilbert import hilbert_basis


def _cone_of(given: Description) -> Piece:
    if given.strict:
        raise ValueError("a strict row leaves the origin out, so the points are no semigroup")
    piece = given.with_rows().piece()
    size, others = piece.dimension, [row for row in piece.inequalities if row[0]]
    cone = Piece(size, tuple(row for row in piece.inequalities if not row[0]), piece.equations, piece.coordinates)
    inside = (Piece(size, (*cone.inequalities, violation(row)), cone.equations, ()).is_empty() for row in others)
    if (0,) * len(piece.coordinates) not in piece or not all(inside):
        raise ValueError("the polyhedron is not a cone with its apex at the origin")
    if kernel.split_lattice([row[1:] for row in cone.inequalities + cone.equations], size)[0]:
        raise ValueError("the cone holds a line; it must be pointed")
    return cone


def _lattice_of(generators: Matrix, size: int) -> Piece:
    columns = transposed(generators, size)
    factors = kernel.split_lattice(columns, len(generators))[1]
    return Piece(len(factors), (), (), affine(transposed([image(columns, row) for row in factors], size)))


def _span_of(generators: Matrix, size: int) -> Piece:
    """Return the lattice points of the linear span."""
    basis = kernel.split_lattice(kernel.split_lattice(generators, size)[0], size)[0]
    return Piece(len(basis), (), (), affine(transposed(basis, size)))


def _within(cone: Piece, lattice: Piece) -> Piece:
    if cone.dimension == len(cone.coordinates):
        return lattice.restricted(cone.inequalities, cone.equations)
    return lattice.paired_with(cone)


def _written_in(lattice: Piece, generators: Matrix) -> Matrix:
    basis = matrix(ZZ, len(lattice.coordinates), lattice.dimension, [row[1:] for row in lattice.coordinates])
    return matrix_rows(basis.solve_right(matrix(ZZ, generators).transpose()).transpose(), "the generators")


def _degrees(weights: Any, coordinates: Matrix) -> Vector:
    """Return the grading on the basis of a lattice, which must take integer values."""
    values = combination(weights, coordinates, len(coordinates[0]) if coordinates else 1)[1:]
    if any(Fraction(value).denominator != 1 for value in values):
        raise ValueError("the grading takes values on the semigroup that are not integers")
    return tuple(map(int, values))


class NormalSemigroup(SageObject):
    r"""
    The lattice points of a pointed rational cone. Nothing is computed until it is asked for.

    INPUT:

    - ``C`` -- a list of generators; or a ``Cone``, a ``Polyhedron``, a :class:`LinearSystem` or a
      :class:`ConvexHull` that is a cone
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
        self._is_generated = lattice == "generated"
        self._generators: Matrix | None = None
        if isinstance(C, POLYHEDRON_TYPES):
            self._given = C
            given = described(C)
            self._size = given.dimension - given.hidden
            if not given.generators or any(row[0] and any(row[1:]) for row in given.generators):
                self._cone = self._found_cone(_cone_of(given))
                return
            self._generators = tuple(primitive(row[1:]) for row in given.generators if not row[0])
            if self._is_generated and not given.irredundant:
                self._generators = tuple(map(primitive, kernel.recession_generators(_cone_of(given))))
        else:
            generators = matrix_rows(C, "the generators")
            if not generators:
                raise ValueError("the list of generators is empty, so the dimension is not known")
            self._given, self._size, self._generators = None, len(generators[0]), tuple(filter(any, generators))
        if Piece(self._size, tuple((-1, *row) for row in self._generators), (), ()).is_empty():
            raise ValueError("the cone holds a line; it must be pointed")

    def _found_cone(self, cone: Piece) -> Piece:
        if self._is_generated:
            rays = self._generators or tuple(map(primitive, kernel.recession_generators(cone)))
            cone = _within(cone, _lattice_of(rays, self._size))
        return cone.simplified() or cone

    @cached_property
    def _cone(self) -> Piece:
        """Its inequalities are the facets, each primitive on the lattice."""
        given = self._given
        if given is None:
            given = Polyhedron(vertices=[[0] * self._size], rays=list(self._generators or ()), base_ring=ZZ)
        return self._found_cone(_cone_of(described(given, need_rows=True)))

    @cached_property
    def _spanned(self) -> tuple[Matrix, Matrix] | None:
        """The map from a lattice's coordinates, and the generators in them; ``None`` if there are no generators."""
        if not self._generators:
            return None
        if not self._is_generated:
            return affine(identity(self._size)), self._generators
        lattice = _lattice_of(self._generators, self._size)
        return lattice.coordinates, _written_in(lattice, self._generators)

    @cached_property
    def _in_own_lattice(self) -> Cone:
        if not self._generators:
            cone = self._cone
            embedding, facets = (tuple(row[1:] for row in rows) for rows in (cone.coordinates, cone.inequalities))
            return Cone(cone.dimension, embedding, None, facets)
        lattice = (_lattice_of if self._is_generated else _span_of)(self._generators, self._size)
        embedding = tuple(row[1:] for row in lattice.coordinates)
        generators = self._generators if embedding == identity(self._size) else _written_in(lattice, self._generators)
        return Cone(lattice.dimension, embedding, generators, None)

    def __reduce__(self) -> Reduction:
        return stored("normal semigroup", self._cone.dimension, self._cone.inequalities, self._cone.coordinates)

    def _repr_(self) -> str:
        return f"Normal semigroup of rank {self.rank()} in Z^{self._size}"

    def _latex_(self) -> str:
        return rf"\text{{Normal semigroup of rank {self.rank()} in }}\Bold{{Z}}^{{{self._size}}}"

    def __contains__(self, point: Any) -> bool:
        return integer_vector(point, "the point", self._size) in self._cone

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
        if self._generators is None:
            return Integer(self._cone.dimension)
        return Integer(len(kernel.independent_rows(self._generators, self._size)))

    def generating_function(
        self, ring: Any = None, *, threads: int | None = None, progress: bool | None = None
    ) -> ShortRationalFunction:
        """
        Return the multigraded Hilbert series. The arguments are those of :func:`short_generating_function`.

        EXAMPLES::

            sage: NormalSemigroup([[1, 0], [1, 2]], lattice='generated').generating_function()
            1/((1 - x0*x1^2)*(1 - x0))
        """
        if self._spanned is None:
            piece = self._cone
        else:
            coordinates, rays = self._spanned
            piece = Description.of_generators(len(rays[0]), (unit(len(rays[0]) + 1, 0), *affine(rays))).piece(
                coordinates
            )
        return element_of_region(Region(self._size, [piece]), ring, work_options(threads, progress))

    def hilbert_basis(
        self,
        algorithm: str | None = None,
        ring: Any = None,
        *,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> ShortRationalFunction:
        """
        Return the set of the points that are no sums of two others, as a short rational function.

        INPUT:

        - ``algorithm`` -- ``'short'`` finds it as a few polytopes, and up to rank 3 is polynomial in the digits;
          ``'listed'`` lists it, by Normaliz or 4ti2 if they are installed; ``None`` above rank 3 runs both and takes
          the first answer
        - the others as for :func:`short_generating_function`

        EXAMPLES::

            sage: list(NormalSemigroup([[1, 0], [3, 5]]).hilbert_basis())
            [(1, 0), (1, 1), (2, 3), (3, 5)]
            sage: NormalSemigroup([[1, 0, 0], [0, 1, 0], [1, 1, 10^30]]).hilbert_basis().count()
            1000000000000000000000000000002
        """
        return element_of_region(hilbert_basis(self._in_own_lattice, algorithm, work_options(threads, progress)), ring)

    def hilbert_series(
        self,
        grading: Any,
        *,
        algorithm: str | None = None,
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
        weights = rational_vector(grading, "the grading", self._size)

        def problem(version: int) -> Any:
            if version == 1 or self._spanned is None:
                return "hilbert", self._cone.inequalities, _degrees(weights, self._cone.coordinates)
            return "hilbert", "hull", *self._spanned, [(w.numerator, w.denominator) for w in weights]

        run = Run("Hilbert series", work_options(threads, progress, executor, checkpoint), problem, algorithm)
        if not self.rank():
            return series_field().one()
        polytope = self._of_degree_one(weights)
        try:
            cone = polytope and GradedCone.over(polytope.with_rows() if run.needs_rows else polytope, run)
        except Unbounded:
            cone = None
        if cone is None:
            raise ValueError("the grading is not positive on the cone")
        return cone.graded_series(run)

    def _of_degree_one(self, weights: Any) -> Description | None:
        """Return the cone's slice, or ``None`` if it is seen that the grading is not positive."""
        if self._spanned is None:
            cone = self._cone
            return Description(cone.dimension, cone.inequalities, ((-1, *_degrees(weights, cone.coordinates)),))
        coordinates, rays = self._spanned
        values = image(rays, combination(weights, coordinates, len(rays[0]) + 1)[1:])
        if any(Fraction(weight).denominator != 1 for weight in weights):
            _degrees(weights, _span_of(rays, len(rays[0])).pulled_back(coordinates))
        if min(values) <= 0:
            return None
        return Description.of_generators(len(rays[0]), tuple((int(value), *ray) for value, ray in zip(values, rays)))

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
    semigroup._size, semigroup._generators = len(coordinates), None
    return semigroup
