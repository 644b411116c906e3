"""Any kind of polyhedron that users may pass, as plain rows and generators."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from functools import cached_property
from math import lcm
from typing import Any, NamedTuple

from sage.geometry.cone import ConvexRationalPolyhedralCone
from sage.geometry.lattice_polytope import LatticePolytopeClass
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.numerical.mip import MixedIntegerLinearProgram
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..inputs import cleared_vector, matrix_rows, require_dimension, sage_rational
from ..vectors import Matrix, Number, Vector, affine, scaled, unit
from .piece import Piece, identity_map

# A description that is so many times as long as the other costs more to read from Sage than it can save.
_LOPSIDED = 16


class Description(NamedTuple):
    """
    A polyhedron by its rows, its generators, or both; the kernel reads it so.

    A generator is ``(q, q * v)`` for a point ``v``, or ``(0, r)`` for a ray. The last ``hidden`` variables are the
    quotients of congruences, which the others determine.
    """

    dimension: int
    inequalities: Matrix | None
    equations: Matrix = ()
    strict: Matrix = ()
    generators: Matrix = ()
    irredundant: bool = False
    hidden: int = 0

    @staticmethod
    def of_generators(dimension: int, generators: Matrix) -> Description:
        if not any(generator[0] for generator in generators):
            return Description(dimension, ((-1, *(0,) * dimension),))
        return Description(dimension, None, generators=generators)

    @property
    def has_rows(self) -> bool:
        return self.inequalities is not None

    def dilated(self, factor: int) -> Description:
        """The factor must be positive."""

        def rows(matrix: Matrix) -> Matrix:
            return tuple((factor * row[0], *row[1:]) for row in matrix)

        return self._replace(
            inequalities=None if self.inequalities is None else rows(self.inequalities),
            equations=rows(self.equations),
            strict=rows(self.strict),
            generators=tuple((row[0], *scaled(factor, row[1:])) for row in self.generators),
        )

    def with_rows(self) -> Description:
        if self.inequalities is not None:
            return self
        facets, equations = _rows_of(polyhedron_of(self.dimension, self.generators))
        return self._replace(inequalities=facets, equations=equations, irredundant=True)

    def piece(self, coordinates: Matrix | None = None) -> Piece:
        """Return the lattice points under a map; by default, in the variables that are not hidden."""
        if coordinates is None:
            coordinates = identity_map(self.dimension)[: self.dimension - self.hidden]
        if self.inequalities is None:
            return _HullPiece(self, coordinates)
        rows = self.inequalities + tuple((row[0] - 1, *row[1:]) for row in self.strict)
        return Piece(self.dimension, rows, self.equations, coordinates, self.generators)


class _HullPiece(Piece):
    """A piece whose rows are found only when something reads them."""

    def __init__(self, hull: Description, coordinates: Matrix) -> None:
        vars(self).update(dimension=hull.dimension, coordinates=coordinates, generators=hull.generators, _hull=hull)

    @cached_property
    def _described(self) -> Description:
        return vars(self)["_hull"].with_rows()

    @property
    def has_rows(self) -> bool:
        return "_described" in vars(self)

    @property
    def inequalities(self) -> Matrix:
        return self._described.inequalities or ()

    @property
    def equations(self) -> Matrix:
        return self._described.equations


class DescribedPolyhedron(SageObject):
    """What our own kinds of polyhedron share."""

    _description: Description


POLYHEDRON_TYPES = (
    DescribedPolyhedron,
    Polyhedron_base,
    LatticePolytopeClass,
    ConvexRationalPolyhedralCone,
    MixedIntegerLinearProgram,
)


def generator_of(point: Iterable[Number]) -> Vector:
    entries = tuple(point)
    scale = lcm(*(entry.denominator for entry in entries))
    return (1, *entries) if scale == 1 else (scale, *(int(entry * scale) for entry in entries))  # type: ignore[arg-type]


def polyhedron_of(dimension: int, generators: Matrix, **options: Any) -> Polyhedron_base:
    vertices = [[sage_rational(entry) / row[0] for entry in row[1:]] for row in generators if row[0]]
    rays = [row[1:] for row in generators if not row[0]] if vertices else []
    ring = ZZ if all(row[0] <= 1 for row in generators) else QQ
    return Polyhedron(vertices=vertices, rays=rays, **{"ambient_dim": dimension, "base_ring": ring, **options})


def _integers(rows: Iterable[Iterable[Any]]) -> Matrix:
    return tuple(tuple(map(int, row)) for row in rows)


def _entries(faces: Iterable[Any]) -> list[list[Any]]:
    """Return the vectors of Sage's facets or vertices, with ints for whole numbers: those are read much faster."""
    vectors = (face.vector() for face in faces)
    return [list(map(int, v.list())) if v.base_ring() is ZZ or v.denominator() == 1 else v.list() for v in vectors]


def _rows_of(P: Polyhedron_base) -> tuple[Matrix, Matrix]:
    never = [[-1] + [0] * P.ambient_dim()] if P.is_empty() else []
    facets = matrix_rows(_entries(P.inequality_generator()) + never, "the facets", clear_denominators=True)
    return facets, matrix_rows(_entries(P.equation_generator()), "the equations", clear_denominators=True)


def _generators_of(P: Polyhedron_base) -> Matrix:
    vertices = [[1, *vertex] for vertex in _entries(P.vertex_generator())]
    points = matrix_rows(vertices, "the vertices", clear_denominators=True)
    directions = [*P.rays_list(), *P.lines_list(), *([-entry for entry in line] for line in P.lines_list())]
    return points + affine(matrix_rows(directions, "the rays", clear_denominators=True))


def _of_polyhedron(P: Polyhedron_base, need_rows: bool) -> Description:
    if P.base_ring() not in (ZZ, QQ):
        raise TypeError(f"the polyhedron must be over ZZ or QQ, not {P.base_ring()}")
    dimension, rows, generators = int(P.ambient_dim()), P.n_Hrepresentation(), P.n_Vrepresentation()
    require_dimension(dimension)
    if not need_rows and rows > _LOPSIDED * generators > 0:
        return Description.of_generators(dimension, _generators_of(P))
    kept = () if generators > _LOPSIDED * rows else _generators_of(P)
    return Description(dimension, *_rows_of(P), generators=kept, irredundant=True)


def _of_program(program: MixedIntegerLinearProgram) -> Description:
    solver = program.get_backend()
    size = solver.ncols()
    require_dimension(size)
    for k in range(size):
        if not (solver.is_variable_integer(k) or solver.is_variable_binary(k)):
            raise ValueError(f"variable {k} of the program is real; every variable must be an integer")
    bounded: list[tuple[Any, Any]] = [(unit(size, k), solver.col_bounds(k)) for k in range(size)]
    for i in range(solver.nrows()):
        entries = dict(zip(*solver.row(i)))
        bounded.append(([entries.get(k, 0) for k in range(size)], solver.row_bounds(i)))
    what = "the program (whose solver='PPL' would keep fractions exact)"
    inequalities, equations = [], []
    for form, (low, high) in bounded:
        if low is not None and low == high:
            equations.append(cleared_vector((-low, *form), what))
            continue
        for sign, bound in (1, low), (-1, high):
            if bound is not None:
                inequalities.append(scaled(sign, cleared_vector((-bound, *form), what)))
    return Description(size, tuple(inequalities), tuple(equations))


def described(P: Any, *, need_rows: bool = False) -> Description:
    """Return what is known of ``P``. Unless rows are needed, no facet is computed."""
    if isinstance(P, Polyhedron_base):
        return _of_polyhedron(P, need_rows)
    if isinstance(P, DescribedPolyhedron):
        description = P._description
    elif isinstance(P, LatticePolytopeClass):
        points = tuple((1, *row) for row in _integers(P.vertices()))
        description = Description.of_generators(int(P.lattice_dim()), points)
    elif isinstance(P, ConvexRationalPolyhedralCone):
        size = int(P.lattice_dim())
        description = Description.of_generators(size, (unit(size + 1, 0), *affine(_integers(P.rays()))))
    elif isinstance(P, MixedIntegerLinearProgram):
        description = _of_program(P)
    else:
        kinds = "a Polyhedron, LatticePolytope, Cone, LinearSystem, ConvexHull or MixedIntegerLinearProgram"
        raise TypeError(f"expected {kinds}, not {reprlib.repr(P)}")
    require_dimension(description.dimension - description.hidden)
    return description.with_rows() if need_rows else description


def identity_of(P: Any) -> tuple[Any, ...]:
    """Return the dimension, and then what tells this polyhedron from others in a checkpoint of any format."""
    given = described(P, need_rows=not isinstance(P, DescribedPolyhedron))
    if given.inequalities is None:
        return given.dimension, "hull", given.generators
    return given.dimension, given.inequalities, given.equations, *([given.strict] if given.strict else [])


def as_piece(P: Any) -> Piece:
    """Return the lattice points. With congruences the piece has more variables than its image has coordinates."""
    return described(P).piece()
