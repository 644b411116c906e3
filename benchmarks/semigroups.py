"""Hilbert bases against Normaliz, and how far Frobenius numbers reach."""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd
from random import Random
from typing import Any
from unittest.mock import patch

import PyNormaliz

from sage_toric_short import AffineSemigroup, LinearSystem, NormalSemigroup
from sage_toric_short.semigroups import normaliz
from sage_toric_short.vectors import affine, identity

from .measure import Measurement, figure, measure, print_table, ratio, require_agreement
from .peers import Peers

LIMIT = 10

Rows = list[list[int]]


def random_cone(rank: int, rays: int, height: int) -> Rows:
    random = Random(f"{rank} {rays} {height}")
    return [
        [random.randint(1, height), *(random.randint(-height, height) for _ in range(rank - 1))] for _ in range(rays)
    ]


def magic_squares(n: int) -> Rows:
    lines = [range(k * n, k * n + n) for k in range(n)] + [range(k, n * n, n) for k in range(n)]
    lines += [range(0, n * n, n + 1), range(n - 1, n * n - 1, n - 1)]
    return [[(k in line) - (k in lines[0]) for k in range(n * n)] for line in lines[1:]]


def _cones() -> Iterator[tuple[str, str, Rows]]:
    for rank, rays, height in (3, 4, 10**4), (4, 4, 1000), (5, 7, 30), (6, 60, 3), (8, 12, 2), (10, 16, 1):
        yield f"rank {rank}, {rays} rays up to {height}", "cone", random_cone(rank, rays, height)
    yield "a tetrahedron of size 60", "cone", [[1, 0, 0, 0], [1, 60, 0, 0], [1, 0, 60, 0], [1, 0, 0, 60]]
    yield "5×5 magic squares", "equations", magic_squares(5)
    yield "one equation in 8 variables", "equations", [[31, 47, 59, 73, -37, -53, -67, -79]]


def _hilbert_rows() -> Iterator[list[Any]]:
    for name, kind, rows in _cones():
        C = rows if kind == "cone" else LinearSystem(affine(identity(len(rows[0]))), affine(rows))

        def theirs(kind: str = kind, rows: Rows = rows) -> int:
            PyNormaliz.NmzSetNumberOfNormalizThreads(1)
            return len(PyNormaliz.NmzResult(PyNormaliz.NmzCone(**{kind: rows}), "HilbertBasis"))

        def ours(C: Any = C) -> Any:
            return NormalSemigroup(C).hilbert_basis().count()

        peer, mine = measure(theirs, LIMIT), measure(ours, 9 * LIMIT)
        with patch.object(normaliz, "folder_of_module", lambda: None):
            alone = measure(ours, LIMIT)
        require_agreement(name, mine, peer, alone)
        yield [name, mine.value, peer, mine, ratio(peer, mine), alone]


def hilbert_bases(peers: Peers) -> None:
    print_table("Hilbert bases", ["cone", "elements", "Normaliz", "ours", "ratio", "with 4ti2 only"], _hilbert_rows())


def _frobenius(count: int, digits: int) -> Measurement:
    random, numbers = Random(f"{count} {digits}"), [0]
    while gcd(*numbers) != 1:
        numbers = [random.randrange(10 ** (digits - 1), 10**digits) for _ in range(count)]
    return measure(lambda: AffineSemigroup(numbers).frobenius_number(), LIMIT, patience=0.5)


def frobenius_numbers(peers: Peers) -> None:
    lengths = (4, 6, 8, 10, 30, 100, 1000)

    def times(count: int) -> Iterator[str]:
        is_in_reach = True
        for digits in lengths:
            result = _frobenius(count, digits) if is_in_reach else None
            is_in_reach = result is not None and result.finished
            yield str(result or "")

    rows = ([count, *times(count)] for count in (3, 4, 5, 6, 7, 8, 10, 30))
    print_table("Frobenius numbers, by the digits of the generators", ["generators", *map(figure, lengths)], rows)
