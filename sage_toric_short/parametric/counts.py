"""The public ways to a count that depends on parameters."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.element import Matrix as SageMatrix

from ..inputs import matrix_rows, natural_number, require_dimension, work_options
from ..polyhedra.description import described
from ..polyhedra.isl_sets import IslSet, is_isl_set
from ..vectors import Matrix, affine, combination, identity, plus, scaled, unit
from ..weights.weight import Weight
from ..work.run import Options
from .arguments import parameter_names
from .effort import Effort
from .family import Rows
from .function import Function, StoredSummand
from .piecewise import PiecewiseQuasipolynomial

_MOST_WEIGHT_DEGREE = 200

# The terms of an integer polynomial, each as its coefficient and its exponents; and a fraction that multiplies it.
_Weight = tuple[Matrix, tuple[int, int]]


def _read_weight(given: Any, size: int) -> _Weight | None:
    if given is None:
        return None
    weight = Weight(given, size)
    if weight.degree > _MOST_WEIGHT_DEGREE:
        raise ValueError(
            f"the weight has degree {weight.degree}, and with parameters the limit is {_MOST_WEIGHT_DEGREE}"
        )
    letters, terms, scale = weight.lettered(apart=True)
    if any(letter[0] or sum(map(abs, letter)) != sum(letter) or sum(letter) != 1 for letter in letters):
        raise ValueError("with parameters a weight is expanded, and this product is too long for that")
    rows = sorted(plus(scaled(c, unit(size + 1, 0)), combination(powers, letters, size + 1)) for c, powers in terms)
    return tuple(rows), (int(scale.numerator()), int(scale.denominator()))


def _summand(rows: Rows, hidden: int, weight: _Weight | None) -> StoredSummand:
    """The weight does not know of the hidden variables, which stand before the parameters."""
    if weight is not None:
        end = 1 + rows.size - rows.parameters - hidden
        rows = rows._replace(weight=tuple(term[:end] + (0,) * hidden + term[end:] for term in weight[0]))
    return rows, (1, 1) if weight is None else weight[1], (0,) * rows.parameters, None


def _without_quotients(rows: Rows) -> Rows:
    """Drop each variable that is only a floor of the others, as a tile's number is: it always has one value."""
    for k in range(rows.size - rows.parameters, 0, -1):
        bounds = [row for row in rows.inequalities if row[k]]
        if len(bounds) != 2 or any(row[k] for row in rows.equations):
            continue
        if plus(bounds[0], bounds[1]) == scaled(abs(bounds[0][k]) - 1, unit(rows.size + 1, 0)):
            inequalities, equations = (
                tuple(row[:k] + row[k + 1 :] for row in kind if not row[k])
                for kind in (rows.inequalities, rows.equations)
            )
            rows = Rows(rows.size - 1, rows.parameters, inequalities, equations)
    return rows


def _of_isl_set(given: Any, parameters: Any, weight: Any, names: Any, options: Options) -> Function:
    points = IslSet(given)
    count = len(points.names)
    if parameters is not None and natural_number(parameters, "the number of parameters") != count:
        raise ValueError(f"the set has {count} parameters of its own, not {parameters}")
    if weight is not None and len(points.dimensions) > 1:
        raise ValueError("a weight needs the same number of variables in all parts of the set")
    terms = _read_weight(weight, min(points.dimensions) + count) if points.dimensions else None

    def summands(effort: Effort) -> Iterator[StoredSummand]:
        for size, floors, inequalities, equations in points.parts(effort.pause):
            rows = Rows(size + floors + count, count, inequalities, equations)
            yield _summand(_without_quotients(rows) if terms is None else rows, floors, terms)

    return Function(parameter_names(points.names if names is None else names, count, "p"), summands, options)


def _of_polyhedron(P: Any, parameters: Any, weight: Any, names: Any, options: Options) -> Function:
    given = described(P)
    size = given.dimension - given.hidden
    if parameters is None:
        raise TypeError("parametric_count needs the number of parameters, which are the polyhedron's last coordinates")
    if (count := natural_number(parameters, "the number of parameters")) > size:
        raise ValueError(f"the number of parameters is {parameters}, but the polyhedron has {size} coordinates")
    terms, first = _read_weight(weight, size), 1 + size - count

    def reordered(rows: Matrix) -> Matrix:
        return tuple(row[:first] + row[size + 1 :] + row[first : size + 1] for row in rows) if given.hidden else rows

    def summands(_: Effort) -> Iterator[StoredSummand]:
        piece = given.with_rows().piece(())
        rows = Rows(given.dimension, count, reordered(piece.inequalities), reordered(piece.equations))
        yield _summand(rows, given.hidden, terms)

    return Function(parameter_names(names, count, "p"), summands, options)


def parametric_count(
    P: Any,
    parameters: Any = None,
    weight: Any = None,
    *,
    names: Any = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> PiecewiseQuasipolynomial:
    r"""
    Return the number of lattice points of a polyhedron, as a function of its last coordinates.

    The call returns at once. The work is done when the result is asked for a value, a chamber or its formulas.

    INPUT:

    - ``P`` -- a polyhedron, as for :func:`integral_points_count`; or a set in isl's notation, as text or from
      ``islpy``, which has its own parameters and needs the extra ``[isl]``
    - ``parameters`` -- how many of the last coordinates are fixed; the others are counted
    - ``weight`` -- a polynomial with one variable for each coordinate, the parameters last, to sum over the points
    - ``names`` -- identifiers for the parameters, as a list or as one string with commas
    - ``threads``, ``progress`` -- as for :func:`integral_points_count`, for all later questions

    EXAMPLES:

    The pairs `0 \leq i \leq j \leq n`, and the sum of `i j` over them::

        sage: triangle = LinearSystem([[0, 1, 0, 0], [0, -1, 1, 0], [0, 0, -1, 1]])
        sage: parametric_count(triangle, 1)
        (n) |-->
          1/2*n^2 + 3/2*n + 1  if n >= 0
          0  otherwise
        sage: i, j, n = QQ["i,j,n"].gens()
        sage: parametric_count(triangle, 1, i*j).chamber([0])[1]
        1/8*n^4 + 5/12*n^3 + 3/8*n^2 + 1/12*n

    A loop with a stride::

        sage: parametric_count("[n, m] -> { [i] : n <= i < m and i mod 4 = 0 }")(1, 100)
        24
    """
    read = _of_isl_set if is_isl_set(P) else _of_polyhedron
    return PiecewiseQuasipolynomial(read(P, parameters, weight, names, work_options(threads, progress)))


def partition_rows(A: Matrix, columns: int) -> Rows:
    """Return the ``(u, b)`` with ``u >= 0`` and ``A u = b``."""
    size = columns + len(A)
    equations = affine(row + scaled(-1, unit(len(A), k)) for k, row in enumerate(A))
    return Rows(size, len(A), affine(identity(size)[:columns]), equations)


def vector_partition_function(
    A: Any, weight: Any = None, *, names: Any = None, threads: int | None = None, progress: bool | None = None
) -> PiecewiseQuasipolynomial:
    r"""
    Return the function `b \mapsto \#\{u \geq 0 : Au = b\}`, for an integer matrix `A`.

    A ``weight`` is a polynomial in `u` and then `b`. The other arguments are those of :func:`parametric_count`.

    EXAMPLES:

    The ways to pay `n` cents in coins of 1, 5, 10 and 25::

        sage: C = vector_partition_function([[1, 5, 10, 25]])
        sage: C(100), C(10^10)
        (242, 133333334233333335100000001)
    """
    rows = matrix_rows(A, "the matrix")
    columns = int(A.ncols()) if isinstance(A, SageMatrix) else max(map(len, rows), default=0)
    require_dimension(columns + len(rows))
    summand = _summand(partition_rows(rows, columns), 0, _read_weight(weight, columns + len(rows)))
    options = work_options(threads, progress)
    return PiecewiseQuasipolynomial(Function(parameter_names(names, len(rows), "b"), lambda _: [summand], options))
