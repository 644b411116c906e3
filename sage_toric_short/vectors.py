"""Private: integer vectors and matrices as plain tuples."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from math import gcd
from operator import mul
from typing import Union

Number = Union[int, Fraction]
Vector = tuple[int, ...]
Matrix = tuple[Vector, ...]


def dot(a: Sequence[int], b: Sequence[int]) -> int:
    return sum(map(mul, a, b))


def scaled(factor: int, vector: Sequence[int]) -> Vector:
    return tuple(factor * entry for entry in vector)


def plus(a: Sequence[int], b: Sequence[int], factor: int = 1) -> Vector:
    """Return ``a + factor * b``."""
    return tuple(p + factor * q for p, q in zip(a, b))


def unit(size: int, position: int) -> Vector:
    return (0,) * position + (1,) + (0,) * (size - position - 1)


def identity(size: int) -> Matrix:
    return tuple(unit(size, position) for position in range(size))


def image(matrix: Iterable[Sequence[int]], vector: Sequence[int]) -> Vector:
    return tuple(dot(row, vector) for row in matrix)


def transposed(matrix: Sequence[Sequence[int]], columns: int) -> Matrix:
    return tuple(zip(*matrix)) if matrix else ((),) * columns


def combination(factors: Sequence[int], rows: Sequence[Vector], columns: int) -> Vector:
    """Return the row vector ``factors`` times the matrix."""
    return reduce(lambda total, pair: plus(total, *pair) if pair[1] else total, zip(rows, factors), (0,) * columns)


def leading_sign(vector: Iterable[int]) -> int:
    """Return the sign of the first nonzero entry."""
    return next((1 if entry > 0 else -1 for entry in vector if entry), 0)


def primitive(vector: Sequence[int]) -> Vector:
    divisor = gcd(*vector) or 1
    return tuple(entry // divisor for entry in vector)


def affine(linear: Iterable[Sequence[int]]) -> Matrix:
    """Return the linear forms as affine forms, whose constant comes first."""
    return tuple((0, *row) for row in linear)


def violation(row: Sequence[int]) -> Vector:
    """Return the inequality that a lattice point satisfies exactly if it violates ``row``."""
    return (-row[0] - 1, *scaled(-1, row[1:]))


def as_inequalities(equations: Iterable[Sequence[int]]) -> Matrix:
    rows = tuple(map(tuple, equations))
    return rows + tuple(scaled(-1, row) for row in rows)


def at_least(low: Sequence[int]) -> Matrix:
    return tuple((-bound, *row) for bound, row in zip(low, identity(len(low))))


def at_most(high: Sequence[int]) -> Matrix:
    return tuple(scaled(-1, row) for row in at_least(high))


def box(low: Sequence[int], high: Sequence[int]) -> Matrix:
    return at_least(low) + at_most(high)
