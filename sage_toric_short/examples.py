r"""
Families of polytopes and matrices that are otherwise typed by hand.

Cells are numbered row by row. Squares and cubes have the line sum 1; ``n * S`` has the sum `n`.

EXAMPLES::

    sage: integral_points_count(15 * examples.magic_squares(3))
    61
"""

from __future__ import annotations

from . import _sage  # noqa: F401

# isort: split
from collections.abc import Iterable, Sequence
from itertools import combinations, combinations_with_replacement, permutations, product
from math import factorial, prod
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from .inputs import integer, integer_vector, matrix_rows, require_dimension
from .polyhedra.linear_system import LinearSystem
from .vectors import Vector, affine, identity

__all__ = [
    "contingency_tables",
    "elections",
    "flows",
    "genotype_tables",
    "knapsack",
    "magic_cubes",
    "magic_squares",
    "monomial_curve",
    "paper_matrix",
    "semi_magic_cubes",
    "semi_magic_squares",
    "table_matrix",
]

_MOST_CANDIDATES = 6  # seven have more rankings than a polyhedron may have variables


def _nonnegative_solutions(rows: Iterable[Sequence[int]], sums: Iterable[int], size: int) -> LinearSystem:
    require_dimension(size)
    return LinearSystem(affine(identity(size)), [(-total, *row) for total, row in zip(sums, rows)], size)


def _cells(shape: Iterable[Any]) -> list[Vector]:
    sides = integer_vector(shape, "the shape")
    if not sides or min(sides) < 1:
        raise ValueError("a table needs at least one side, and its sides must be positive")
    require_dimension(prod(sides))
    return list(product(*map(range, sides)))


def _lines(cells: list[Vector]) -> list[list[int]]:
    """Return the indicators of the lines along each axis, the last axis first."""
    lines = []
    for axis in reversed(range(len(cells[0]))):
        rests = [cell[:axis] + cell[axis + 1 :] for cell in cells]
        lines += [[int(rest == line) for rest in rests] for line in sorted(set(rests))]
    return lines


def _cube(n: Any, dimension: Any) -> list[Vector]:
    require_dimension(integer(dimension, "the dimension"))
    return _cells([n] * int(dimension))


def semi_magic_cubes(n: Any, dimension: Any = 3) -> LinearSystem:
    """
    Return the nonnegative arrays of side ``n`` in which every line along an axis has the sum 1.

    EXAMPLES::

        sage: integral_points_count(examples.semi_magic_cubes(3))   # the Latin squares
        12
    """
    cells = _cube(n, dimension)
    lines = _lines(cells)
    return _nonnegative_solutions(lines, [1] * len(lines), len(cells))


def magic_cubes(n: Any, dimension: Any = 3) -> LinearSystem:
    """
    Return the semi-magic cubes whose diagonals from corner to opposite corner have the sum 1 too.

    EXAMPLES::

        sage: integral_points_count(3 * examples.magic_cubes(3, 4))
        153
    """
    cells = _cube(n, dimension)
    lines, last = _lines(cells), cells[-1][0]
    for turns in product((False, True), repeat=len(cells[0]) - 1 if last else 0):
        diagonal = {(k, *(last - k if turn else k for turn in turns)) for k in range(last + 1)}
        lines.append([int(cell in diagonal) for cell in cells])
    return _nonnegative_solutions(lines, [1] * len(lines), len(cells))


def semi_magic_squares(n: Any) -> LinearSystem:
    """
    Return the Birkhoff polytope: the nonnegative squares whose rows and columns have the sum 1.

    EXAMPLES::

        sage: integral_points_count(examples.semi_magic_squares(4))
        24
    """
    return semi_magic_cubes(n, 2)


def magic_squares(n: Any) -> LinearSystem:
    """
    Return the nonnegative squares whose rows, columns and two diagonals have the sum 1.

    EXAMPLES::

        sage: integral_points_count(examples.magic_squares(4))
        8
    """
    return magic_cubes(n, 2)


def table_matrix(*shape: Any) -> Any:
    """
    Return the matrix that takes a table to the sums of its lines: for two sides, of its rows and then of its columns.

    EXAMPLES::

        sage: examples.table_matrix(2, 2)
        [1 1 0 0]
        [0 0 1 1]
        [1 0 1 0]
        [0 1 0 1]
    """
    return matrix(ZZ, _lines(_cells(shape)))


def contingency_tables(row_sums: Any, column_sums: Any) -> LinearSystem:
    """
    Return the nonnegative tables with these margins.

    EXAMPLES::

        sage: integral_points_count(examples.contingency_tables([220, 215, 93, 64], [108, 286, 71, 127]))
        1225914276768514
    """
    rows, columns = integer_vector(row_sums, "the row sums"), integer_vector(column_sums, "the column sums")
    cells = _cells([len(rows), len(columns)])
    return _nonnegative_solutions(_lines(cells), rows + columns, len(cells))


def genotype_tables(allele_counts: Any = (205, 600, 61, 17, 11, 152, 36)) -> LinearSystem:
    r"""
    Return the tables of genotypes `(i, j)`, `i \leq j`, in which each allele occurs so often; by default the paper's.

    EXAMPLES::

        sage: integral_points_count(examples.genotype_tables())
        8813835312287964978894
    """
    counts = integer_vector(allele_counts, "the allele counts")
    require_dimension(len(counts) * (len(counts) + 1) // 2)
    pairs = list(combinations_with_replacement(range(len(counts)), 2))
    return _nonnegative_solutions(([pair.count(k) for pair in pairs] for k in range(len(counts))), counts, len(pairs))


def knapsack(weights: Any, total: Any) -> LinearSystem:
    """
    Return the nonnegative solutions of ``weights * x == total``.

    EXAMPLES::

        sage: integral_points_count(examples.knapsack([1, 5, 10, 25, 50], 100))
        292
    """
    row = integer_vector(weights, "the weights")
    return _nonnegative_solutions([row], [integer(total, "the total")], len(row))


def flows(supplies: Any) -> LinearSystem:
    """
    Return the flows along all edges `i < j` in which each node sends out so much more than it takes in.

    EXAMPLES::

        sage: integral_points_count(examples.flows([1, 0, 0, -1]))   # the paths
        4
    """
    nodes = integer_vector(supplies, "the supplies")
    require_dimension(len(nodes) * (len(nodes) - 1) // 2)
    edges = list(combinations(range(len(nodes)), 2))
    rows = ([(k == tail) - (k == head) for tail, head in edges] for k in range(len(nodes)))
    return _nonnegative_solutions(rows, nodes, len(edges))


def elections(candidates: Any, majorities: Any = (), pluralities: Any = ()) -> LinearSystem:
    """
    Return the results of an election, as the share of the voters that each ranking has. ``n * S`` has `n` voters.

    INPUT:

    - ``candidates`` -- how many there are. They are numbered from 0, and their rankings, best first, are in
      lexicographic order
    - ``majorities`` -- pairs ``(a, b)``, each meaning that more than half of the voters rank ``a`` above ``b``
    - ``pluralities`` -- pairs ``(a, b)``, each meaning that ``a`` is ranked first more often than ``b``

    EXAMPLES::

        sage: cycle = examples.elections(3, [(0, 1), (1, 2), (2, 0)])
        sage: integral_points_count(3 * cycle), integral_points_count(3 * examples.elections(3))
        (1, 56)
    """
    count = integer(candidates, "the number of candidates")
    if not 1 <= count <= _MOST_CANDIDATES:
        raise ValueError(f"an election needs 1 to {_MOST_CANDIDATES} candidates, not {count}")

    def pairs(given: Any, what: str) -> Iterable[Vector]:
        for pair in matrix_rows(given, what, 2):
            if pair[0] == pair[1] or not all(0 <= k < count for k in pair):
                raise ValueError(f"{what} must be pairs of different candidates from 0 to {count - 1}, not {pair}")
            yield pair

    rankings, size = list(permutations(range(count))), factorial(count)
    leads = [[1 if r.index(a) < r.index(b) else -1 for r in rankings] for a, b in pairs(majorities, "the majorities")]
    leads += [[(r[0] == a) - (r[0] == b) for r in rankings] for a, b in pairs(pluralities, "the pluralities")]
    return LinearSystem(affine(identity(size)), [(-1, *[1] * size)], size, strict=[(0, *row) for row in leads])


def monomial_curve(exponents: Any) -> Any:
    """
    Return the matrix of the projective curve with these exponents.

    EXAMPLES::

        sage: examples.monomial_curve([0, 1, 2, 3])   # the twisted cubic
        [1 1 1 1]
        [0 1 2 3]
    """
    row = integer_vector(exponents, "the exponents")
    return matrix(ZZ, 2, len(row), [(1,) * len(row), row])


def paper_matrix(m: Any) -> Any:
    """
    Return the matrix of the paper's curve, whose ideal needs ``m`` generators.

    EXAMPLES::

        sage: examples.paper_matrix(5)
        [5 4 1 0]
        [0 1 4 5]
    """
    m = integer(m, "m")
    return matrix(ZZ, [[m, m - 1, 1, 0], [0, 1, m - 1, m]])
