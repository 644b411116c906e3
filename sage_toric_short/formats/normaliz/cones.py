"""The lattice of a cone, its gradings, and its sections. A cone is an ``Outline`` whose constants are zero."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import gcd, lcm

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ... import kernel
from ...inputs import cleared_vector, matrix_rows
from ...polyhedra.piece import Piece
from ...vectors import Matrix, Vector, affine, combination, dot, image, primitive, scaled, transposed
from ..outline import Outline


class Unfit(Exception):
    """The linear form does not suit the cone."""


def vanishes(form: Vector, rows: Iterable[Vector]) -> bool:
    return not any(dot(form, row) for row in rows)


def lattice_constraints(rows: Sequence[Vector], size: int) -> tuple[list[Vector], list[Vector]]:
    """Return the equations and the fewest congruences that cut out the lattice that the rows generate."""
    basis = matrix(ZZ, len(rows), size, rows).echelon_form(include_zero_rows=False)
    congruences = []
    if any(basis[row, column] != 1 for row, column in enumerate(basis.pivots())):
        diagonal, _, forms = basis.smith_form()
        moduli = enumerate(map(int, diagonal.diagonal()))
        congruences = [(*(int(a) % m for a in forms.column(k)), m) for k, m in moduli if m > 1]
    return list(kernel.split_lattice(matrix_rows(basis, "the lattice"), size)[0]), congruences


def _rays(cone: Outline) -> list[Vector] | None:
    """Return the generators, if no constraint cuts any of them off."""
    if cone.generators is None:
        return None
    rays = [row for row in cone.generators if any(row[1:])]
    if any(dot(form, ray) < 0 for form in cone.inequalities + cone.strict for ray in rays):
        return None
    return [ray[1:] for ray in rays] if all(vanishes(form, rays) for form in cone.equations) else None


def _sublattice(basis: Matrix, form: Vector, modulus: int = 0) -> Matrix:
    """Return a basis of the vectors at which the form is a multiple of the modulus."""
    values = image(basis, form)
    if not any(value % modulus if modulus else value for value in values):
        return basis
    row = (*values, modulus) if modulus else values
    return tuple(combination(factors, basis, len(form)) for factors in kernel.split_lattice([row], len(row))[0])


def _solutions(equations: Iterable[Vector], congruences: Sequence[Vector], size: int) -> Matrix:
    basis = kernel.split_lattice(equations, size)[0]
    for row in congruences:
        basis = _sublattice(basis, row[1:-1], row[-1])
    return basis


class _Cone:
    """A cone by its rays or else by its forms, with a basis of the lattice points in its span."""

    def __init__(self, cone: Outline) -> None:
        self._size, self.rays = cone.dimension, _rays(cone)
        if self.rays is not None:
            spanning = [self.rays[k] for k in kernel.independent_rows(self.rays, self._size)]
            self.basis = _solutions(kernel.split_lattice(spanning, self._size)[0], cone.congruences, self._size)
            return
        self.rows = cone.by_constraints()
        self.basis = _solutions([row[1:] for row in self.rows.equations], cone.congruences, self._size)
        self._forms = [row[1:] for row in self.rows.inequalities + self.rows.strict if any(row[1:])]
        for form in self._implicit_equations():
            self.basis = _sublattice(self.basis, form)

    def piece(self, *more: Vector) -> Piece:
        rows = [(row[0], *image(self.basis, row[1:])) for row in (*affine(self._forms), *more)]
        return Piece(len(self.basis), tuple(rows), (), affine(transposed(self.basis, self._size)))

    def _some_is_positive(self, forms: Sequence[Vector]) -> Vector:
        return (-1, *combination([1] * len(forms), forms, self._size))

    def _implicit_equations(self) -> list[Vector]:
        zeros = self._forms
        while zeros and (point := kernel.find_point(self.piece(self._some_is_positive(zeros)))) is not None:
            zeros = [form for form in zeros if not dot(form, point)]
        return zeros

    def is_positive(self, form: Vector) -> bool:
        if self.rays is not None:
            return all(dot(form, ray) > 0 for ray in self.rays)
        rank = len(kernel.independent_rows([image(self.basis, row) for row in self._forms], len(self.basis)))
        others = self.piece(self._some_is_positive(self._forms), (0, *scaled(-1, form)))
        return rank == len(self.basis) and kernel.find_point(others) is None


def _section(cone: Outline, form: Vector, value: int) -> Outline:
    if cone.generators is None or not cone.is_hull():
        cone = cone.by_constraints()
        return replace(cone, equations=[*cone.equations, (-value, *form)])
    rows = [(dot(form, row[1:]), *scaled(value, row[1:])) for row in cone.generators if any(row[1:])]
    return Outline(cone.dimension, generators=rows if any(row[0] for row in rows) else [], is_lazy=True)


def dehomogenized(cone: Outline, form: Vector) -> Outline:
    if any(dot(form, ray) < 0 for ray in _rays(cone) or ()):
        raise Unfit("the dehomogenization is negative on a generator")
    return _section(cone, form, 1)


def of_degree_one(cone: Outline, grading: Vector, is_divided: bool) -> Outline:
    """With ``is_divided``, degree 1 is the least positive degree in the lattice that the cone's points span."""
    prepared = _Cone(cone)
    if not prepared.is_positive(grading):
        raise Unfit("the grading is not positive on the cone, or the cone holds a line; so there is no polytope")
    value = (gcd(*image(prepared.basis, grading)) if is_divided else 1) or 1
    return _section(cone if prepared.rays is not None else prepared.rows, grading, value)


def _form_that_is_one(rays: Iterable[Vector], cone: Outline, basis: Matrix) -> Vector | None:
    """Return a multiple of the form that is 1 at each ray's first lattice point, if it is whole on the lattice."""
    points = []
    for ray in map(primitive, rays):
        points.append(scaled(lcm(*(row[-1] // gcd(dot(row[1:-1], ray), row[-1]) for row in cone.congruences)), ray))
    chosen = [points[k] for k in kernel.independent_rows(points, cone.dimension)]
    solution = matrix(QQ, len(chosen), cone.dimension, chosen).solve_right(vector(QQ, [1] * len(chosen)))
    one, *form = cleared_vector([1, *solution], "the grading")
    is_grading = all(dot(form, point) == one for point in points) and not any(a % one for a in image(basis, form))
    return tuple(form) if is_grading else None


def _implicit_grading(cone: Outline, prepared: _Cone) -> Vector | None:
    if prepared.rays is None:
        return _form_that_is_one(kernel.recession_generators(prepared.piece()), cone, prepared.basis)
    if (form := _form_that_is_one(prepared.rays, cone, prepared.basis)) is not None:
        return form
    hull = cone.sage_hull()  # some generators may not be extreme
    rays = [cleared_vector(ray, "a ray") for ray in hull.rays_list()]
    return None if hull.lines() else _form_that_is_one(rays, cone, prepared.basis)


def implicit_grading(cone: Outline) -> Vector:
    prepared = _Cone(cone)
    if (form := _implicit_grading(cone, prepared)) is None:
        raise Unfit("this goal needs a grading; the cone holds a line, or no form is 1 on its extreme rays")
    if cone.generators is not None and prepared.rays is None:
        # Normaliz may keep a grading that it found before it cut the cone.
        uncut = replace(cone, inequalities=[], strict=[])
        other = _implicit_grading(uncut, _Cone(uncut)) or form
        if primitive(image(prepared.basis, other)) != primitive(image(prepared.basis, form)):
            raise Unfit("this goal needs a grading; the generators suggest one, and the cone that is cut out another")
    return form
