"""Polyhedra given by inequalities, equations and congruences alone."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.representation import Equation, PolyhedronRepresentation, Vrepresentation
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..inputs import MOST_ROWS, matrix_rows, natural_number, rational, rational_vector, require_dimension, sage_vector
from ..stored_form import Reduction, reads, stored
from ..vectors import Matrix, affine, image, scaled, unit
from .description import POLYHEDRON_TYPES as POLYHEDRON_TYPES
from .description import DescribedPolyhedron, Description
from .description import as_piece as as_piece
from .piece import Piece


def _inequalities_and_equations(rows: Any, columns: int | None) -> tuple[Matrix, Matrix]:
    """Read the rows of ``ieqs``, among which Sage's own equations stay equations."""
    if isinstance(rows, Iterator):
        rows = list(islice(rows, MOST_ROWS + 1))
    read = matrix_rows(rows, "ieqs", columns, clear_denominators=True)
    if not isinstance(rows, (list, tuple)) or not any(isinstance(row, PolyhedronRepresentation) for row in rows):
        return read, ()
    if any(isinstance(row, Vrepresentation) for row in rows):
        raise TypeError("ieqs holds a vertex, a ray or a line; those make a ConvexHull")
    inequalities = tuple(row for row, given in zip(read, rows) if not isinstance(given, Equation))
    return inequalities, tuple(row for row, given in zip(read, rows) if isinstance(given, Equation))


@reads("linear system")
class LinearSystem(DescribedPolyhedron):
    r"""
    A rational polyhedron given by inequalities and equations. No vertex is computed.

    INPUT:

    - ``ieqs`` -- rows ``(b, a1, ..., an)`` of rationals, each meaning `b + a \cdot x \geq 0`; or the
      ``Hrepresentation()`` of a ``Polyhedron``
    - ``eqns`` -- rows of the same length, each meaning `b + a \cdot x = 0`
    - ``ambient_dim`` -- `n`; needed only if there are no rows
    - ``strict`` -- rows of the same length, each meaning `b + a \cdot x > 0`
    - ``congruences`` -- rows ``(b, a1, ..., an, m)`` with `m > 0`, each meaning `b + a \cdot x \equiv 0 \bmod m`

    ``n * S`` multiplies every `b` by `n`, and ``a in S`` tests a lattice point.

    EXAMPLES::

        sage: S = LinearSystem([[0, 1, 0], [0, 0, 1], [1, -1, -1]]); S
        Linear system of 3 inequalities and 0 equations in dimension 2
        sage: integral_points_count(100 * S)
        5151
        sage: odd = LinearSystem(strict=[[0, 1], [10, -1]], congruences=[[1, 1, 2]])
        sage: integral_points_count(odd), [3] in odd, [4] in odd
        (5, True, False)
    """

    def __init__(
        self, ieqs: Any = (), eqns: Any = (), ambient_dim: Any = None, *, strict: Any = (), congruences: Any = ()
    ) -> None:
        columns = None if ambient_dim is None else natural_number(ambient_dim, "ambient_dim") + 1
        self._inequalities, equations = _inequalities_and_equations(() if ieqs is None else ieqs, columns)
        columns = next(map(len, self._inequalities + equations), columns)

        def read(rows: Any, what: str, extra: int = 0) -> Matrix:
            nonlocal columns
            width = None if columns is None else columns + extra
            result = matrix_rows(() if rows is None else rows, what, width, clear_denominators=True)
            columns = len(result[0]) - extra if result else columns
            return result

        self._equations = equations + read(eqns, "eqns")
        self._strict = read(strict, "strict")
        self._congruences = read(congruences, "congruences", 1)
        if columns is not None and columns <= 0:
            raise ValueError("a row needs at least its constant term" + " and its modulus" * bool(self._congruences))
        for number, row in enumerate(self._congruences):
            if row[-1] <= 0:
                raise ValueError(f"the modulus of congruence {number}, its last entry, must be positive")
        self._dimension = (columns or 1) - 1
        require_dimension(self._dimension + len(self._congruences))
        self._description = self._with_quotients()

    def _with_quotients(self) -> Description:
        hidden = len(self._congruences)
        inequalities, equations, strict = (
            tuple(row + (0,) * hidden for row in rows) for rows in (self._inequalities, self._equations, self._strict)
        )
        equations += tuple(row[:-1] + scaled(-row[-1], unit(hidden, k)) for k, row in enumerate(self._congruences))
        return Description(self._dimension + hidden, inequalities, equations, strict, hidden=hidden)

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

    def strict_inequalities(self) -> tuple[Any, ...]:
        """
        Return the strict rows, with their denominators cleared.

        EXAMPLES::

            sage: LinearSystem(strict=[[1/2, -1]]).strict_inequalities()
            ((1, -2),)
        """
        return tuple(map(sage_vector, self._strict))

    def congruences(self) -> tuple[Any, ...]:
        """
        Return the congruences, with their denominators cleared.

        EXAMPLES::

            sage: LinearSystem(congruences=[[0, 1/2, 3]]).congruences()
            ((0, 1, 6),)
        """
        return tuple(map(sage_vector, self._congruences))

    def _has_real_point(self) -> bool:
        """Return whether the rows have a rational solution: whether the cone over them has a lattice point."""
        size = self._dimension + 1
        positive = tuple((-1, *row) for row in (unit(size, 0), *self._strict))
        return not Piece(size, positive + affine(self._inequalities), affine(self._equations), ()).is_empty()

    def polyhedron(self, **options: Any) -> Polyhedron_base:
        """
        Return the closure, without the congruences, as Sage's ``Polyhedron``. The options are passed on to it.

        EXAMPLES::

            sage: LinearSystem([[0, 1], [7, -2]]).polyhedron().vertices_list()
            [[7/2], [0]]
        """
        sign = -1 if self._strict and not self._has_real_point() else 1
        verdict = (sign,) + (0,) * self._dimension  # with no rows Sage would make the empty set
        rows = [verdict, *self._inequalities, *self._strict]
        return Polyhedron(ieqs=rows, eqns=self._equations, **{"base_ring": QQ, **options})

    def __contains__(self, point: Any) -> bool:
        entries: Any = (1, *rational_vector(point, "the point", self._dimension))
        return (
            not any(isinstance(entry, Fraction) for entry in entries)
            and all(value >= 0 for value in image(self._inequalities, entries))
            and all(value > 0 for value in image(self._strict, entries))
            and not any(image(self._equations, entries))
            and not any(value % row[-1] for value, row in zip(image(self._congruences, entries), self._congruences))
        )

    def __mul__(self, factor: Any) -> LinearSystem:
        """Return the dilation. Zero times a system is its recession cone: for a closed polytope, the origin."""
        scale = rational(factor, "the dilation factor")
        top, bottom = abs(scale.numerator), scale.denominator * (-1 if scale < 0 else 1)

        def dilated(rows: Matrix) -> Matrix:
            return tuple((row[0] * top, *scaled(bottom, row[1:])) for row in rows)

        if not top and not self._has_real_point():
            return self
        congruences = tuple((*row[:-1], abs(row[-1])) for row in dilated(self._congruences))
        rows = dilated(self._inequalities), dilated(self._equations)
        return LinearSystem(*rows, self._dimension, strict=dilated(self._strict), congruences=congruences)

    __rmul__ = __mul__

    def _fields(self) -> tuple[Any, ...]:
        more = (self._strict, self._congruences) if self._strict or self._congruences else ()
        return self._inequalities, self._equations, self._dimension, *more

    def __eq__(self, other: object) -> bool:
        """Return whether the rows are the same."""
        return isinstance(other, LinearSystem) and self._fields() == other._fields()

    def __hash__(self) -> int:
        return hash(self._fields())

    def __reduce__(self) -> Reduction:
        is_plain = not self._strict and not self._congruences
        return stored("linear system" if is_plain else "linear system with strict rows or congruences", *self._fields())

    def _repr_(self) -> str:
        def counted(rows: Matrix, one: str, many: str) -> str:
            return f"{len(rows)} {one if len(rows) == 1 else many}"

        parts = [counted(self._inequalities, "inequality", "inequalities")]
        parts += [counted(self._strict, "strict inequality", "strict inequalities")] * bool(self._strict)
        parts += [counted(self._equations, "equation", "equations")]
        parts += [counted(self._congruences, "congruence", "congruences")] * bool(self._congruences)
        return f"Linear system of {', '.join(parts[:-1])} and {parts[-1]} in dimension {self._dimension}"


@reads("linear system with strict rows or congruences")
def _restore(inequalities: Matrix, equations: Matrix, dimension: int, strict: Matrix, congruences: Matrix) -> Any:
    return LinearSystem(inequalities, equations, dimension, strict=strict, congruences=congruences)
