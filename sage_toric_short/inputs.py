"""Private: what users type, checked and turned into plain integers; and the way back to Sage's vectors."""

from __future__ import annotations

import numbers
import os
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from fractions import Fraction
from functools import cache
from itertools import chain, islice
from math import lcm
from operator import length_hint
from pathlib import Path
from typing import Any, TypeVar

from sage.modules.free_module import FreeModule
from sage.modules.vector_integer_dense import Vector_integer_dense
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.structure.element import Matrix as SageMatrix

from .automorphisms import automorphisms
from .vectors import Matrix, Vector
from .work.run import Options
from .work.workers import is_dask_client

Entry = TypeVar("Entry")

MOST_THREADS = 1024
MOST_LISTED = 10**6
MOST_DIMENSIONS = 2000
MOST_ROWS = 10**6
MOST_ENTRIES = 10**7


def _float_precision(value: Any) -> int:
    if hasattr(value, "precision"):
        return int(value.precision())
    return {2: 11, 4: 24}.get(getattr(value, "itemsize", 8), 53)


def rational(value: Any, what: str) -> int | Fraction:
    """Return an exact number, as an ``int`` if it is whole."""
    if isinstance(value, (int, Integer, numbers.Integral)) or type(value).__name__ in ("bool", "bool_"):
        return int(value)
    if isinstance(value, Rational):
        value = Fraction(int(value.numerator()), int(value.denominator()))
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else value
    if isinstance(value, numbers.Real):
        # Past its precision a float stands for many integers.
        if abs(value) < 2 ** _float_precision(value) and value == int(value):  # type: ignore[call-overload]
            return int(value)  # type: ignore[call-overload]
        raise TypeError(f"{what} holds the inexact float {value}; use an integer or an exact fraction")
    raise TypeError(f"{what} holds {reprlib.repr(value)}, which is not an integer or an exact fraction")


def integer(value: Any, what: str) -> int:
    number = rational(value, what)
    if isinstance(number, Fraction):
        raise ValueError(f"{what} holds {sage_rational(number)!s}, which is not an integer")
    return number


def require_dimension(size: int) -> None:
    if size > MOST_DIMENSIONS:
        raise ValueError(f"there are {Integer(size)!s} variables, and the limit is {MOST_DIMENSIONS}")


def require_shape(rows: int, columns: int, what: str) -> None:
    """Refuse a matrix beyond the limits; one of its columns may hold constants."""
    if columns > MOST_DIMENSIONS + 1:
        raise ValueError(f"{what} has {Integer(columns)!s} columns, and the limit is {MOST_DIMENSIONS} variables")
    if rows > MOST_ROWS or rows * columns > MOST_ENTRIES:
        raise ValueError(f"{what} is too large: the limits are {MOST_ROWS} rows and {MOST_ENTRIES} entries")


def _items(values: Any, what: str, kind: str) -> Iterable[Any]:
    if not isinstance(values, (str, bytes, Mapping)):
        try:
            return islice(values, MOST_ROWS + 1)
        except TypeError:
            pass
    raise TypeError(f"{what} must be a list of {kind}, not {reprlib.repr(values)}")


def _of_length(entries: tuple[Entry, ...], what: str, length: int | None) -> tuple[Entry, ...]:
    if len(entries) > MOST_ROWS:
        raise ValueError(f"{what} has more than {MOST_ROWS} entries")
    if length is not None and len(entries) != length:
        raise ValueError(f"{what} has {len(entries)} entries, but {length} are needed")
    return entries


def integer_vector(values: Any, what: str, length: int | None = None) -> Vector:
    entries = tuple(entry if type(entry) is int else integer(entry, what) for entry in _items(values, what, "numbers"))
    return _of_length(entries, what, length)


def rational_vector(values: Any, what: str, length: int | None = None) -> tuple[int | Fraction, ...]:
    entries = tuple(entry if type(entry) is int else rational(entry, what) for entry in _items(values, what, "numbers"))
    return _of_length(entries, what, length)


def cleared_vector(values: Any, what: str, length: int | None = None) -> Vector:
    """Return a rational vector times the least common denominator of its entries."""
    entries = rational_vector(values, what, length)
    scale = lcm(*(entry.denominator for entry in entries))
    return entries if scale == 1 else tuple(int(entry * scale) for entry in entries)  # type: ignore[return-value]


def rows_of(rows: Any, what: str) -> Iterable[Any]:
    """Return the rows of any kind of matrix, unread."""
    if isinstance(rows, SageMatrix):
        require_shape(rows.nrows(), rows.ncols(), what)
        return rows.rows()
    return _items(rows.__array__() if hasattr(rows, "tolist") else rows, what, "rows")  # numpy.matrix has matrix rows


def is_plain(rows: Any, columns: int | None) -> bool:
    """Return whether these are lists of ints of one length. Reading them one by one can cost more than a count."""
    if type(rows) not in (list, tuple) or not rows or not set(map(type, rows)) <= {list, tuple}:
        return False
    if len(rows) * len(rows[0]) > MOST_ENTRIES or set(map(len, rows)) != {len(rows[0]) if columns is None else columns}:
        return False
    return set(map(type, chain.from_iterable(rows))) == {int}


def matrix_rows(rows: Any, what: str, columns: int | None = None, *, clear_denominators: bool = False) -> Matrix:
    """Return rows of one length: ``columns``, if that is given."""
    if is_plain(rows, columns):
        require_shape(len(rows), len(rows[0]), what)
        return tuple(map(tuple, rows))
    read = cleared_vector if clear_denominators else integer_vector
    result, announced = [], length_hint(rows)
    for number, row in enumerate(rows_of(rows, what)):
        result.append(read(row, f"row {number} of {what}", columns))
        columns = len(result[0])
        require_shape(max(len(result), announced), columns, what)
    return tuple(result)


def matrix_or_row(rows: Any, what: str, columns: int, *, clear_denominators: bool = False) -> Matrix:
    """Like :func:`matrix_rows`, but a vector is taken as one row."""
    if not isinstance(rows, SageMatrix) and getattr(rows, "ndim", 1) == 1:
        rows = list(_items(rows, what, "rows"))
        if rows and isinstance(rows[0], numbers.Number):
            rows = [rows]
    return matrix_rows(rows, what, columns, clear_denominators=clear_denominators)


def natural_number(value: Any, what: str) -> int:
    number = integer(value, what)
    if number < 0:
        raise ValueError(f"{what} must not be negative, but is {Integer(number)!s}")
    return number


def thread_count(threads: Any) -> int:
    """Return the number of threads; ``None`` means one for each core that this process may use."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    number = integer(threads, "threads")
    if not 1 <= number <= MOST_THREADS:
        raise ValueError(f"threads must be between 1 and {MOST_THREADS}, not {number}")
    return number


def work_options(threads: Any, progress: Any, executor: Any = None, checkpoint: Any = None) -> Options:
    if progress not in (None, True, False):
        raise TypeError(f"progress must be True, False or None, not {reprlib.repr(progress)}")
    if not (executor is None or isinstance(executor, Executor) or is_dask_client(executor)):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor or a Dask Client, not {reprlib.repr(executor)}"
        )
    if not (checkpoint is None or isinstance(checkpoint, (str, os.PathLike))):
        raise TypeError(f"checkpoint must be a path, not {reprlib.repr(checkpoint)}")
    # An executor already has a task on each core.
    count = 1 if threads is None and executor is not None else thread_count(threads)
    return Options(count, progress, executor, None if checkpoint is None else Path(checkpoint), automorphisms)


def require_listable(size: Any, what: str) -> None:
    if size > MOST_LISTED:
        shown = size if size == size + 1 else Integer(size)  # Python refuses to print very long ints
        raise ValueError(f"too long to list: {what} is {shown!s}, and the limit is {MOST_LISTED}")


@cache
def _lattice(rank: int) -> Any:
    return FreeModule(ZZ, rank)


def sage_vector(entries: Sequence[int]) -> Any:
    # Calling the parent takes several times as long, which iteration and draws would feel.
    result = Vector_integer_dense(_lattice(len(entries)), tuple(entries), False, False)
    result.set_immutable()
    return result


def sage_rational(value: int | Fraction) -> Rational:
    return Rational((value.numerator, value.denominator))
