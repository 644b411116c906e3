"""Groebner, Graver and Markov bases against 4ti2, and how far the short method reaches."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from statistics import geometric_mean
from typing import Any

from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix

from sage_toric_short import ShortToricIdeal, examples

from .measure import Measurement, figure, measure, print_table, ratio, require_agreement
from .peers import Peers

RANK_LIMIT = 10


def five(m: int) -> Any:
    return examples.monomial_curve([0, 1, 2, m - 1, m])


def six(m: int) -> Any:
    return examples.monomial_curve([0, 1, 2, m - 2, m - 1, m])


def random_matrix(rank: int, digits: int, seed: str = "") -> list[list[int]]:
    random = Random(f"{rank} {digits}{seed}")
    return [[random.randrange(1, 10**digits) for _ in range(rank + 2)] for _ in range(2)]


def basis(task: str, A: Any, algorithm: str | None = None) -> Any:
    ideal = ShortToricIdeal(A)
    if task == "groebner":
        return ideal.groebner_basis("lex", algorithm)
    return ideal.graver_basis(algorithm) if task == "graver" else ideal.markov_basis(True, algorithm)


def ours(task: str, A: Any) -> Measurement:
    def run() -> Any:
        found = basis(task, A)
        found.generating_function()
        return found.cardinality()

    return measure(run)


def _beside(peers: Peers, task: str, A: Any) -> tuple[Measurement, Measurement]:
    cost = identity_matrix(A.ncols()) if task == "groebner" else None
    theirs, mine = peers.four_ti_two(task, A, cost, 300), ours(task, A)
    require_agreement(task, mine, theirs)
    return theirs, mine


def _long_bases(peers: Peers) -> Iterator[list[Any]]:
    for task, name, A in (
        ("groebner", "paper(10^4)", examples.paper_matrix(10**4)),
        ("graver", "paper(1000)", examples.paper_matrix(1000)),
        ("groebner", "five(300)", five(300)),
    ):
        theirs, mine = _beside(peers, task, A)
        yield [f"{task}, {name}", mine.value, theirs, mine, ratio(theirs, mine), mine.megabytes]
    huge = [(task, "five(10^6)", five(10**6)) for task in ("groebner", "graver")]
    huge += [("graver", f"six(10^{digits})", six(10**digits)) for digits in (3, 12)]
    huge += [("groebner", f"paper(10^{digits})", examples.paper_matrix(10**digits)) for digits in (10, 100)]
    for task, name, A in huge:
        mine = ours(task, A)
        yield [f"{task}, {name}", f"{float(mine.value):.2g}", "not run", mine, "", mine.megabytes]


def _small_bases(peers: Peers) -> Iterator[list[Any]]:
    knapsack = examples.knapsack([4871, 5589, 6217, 6591, 8627, 8769, 10289, 10977], 0).equations()[0][1:].row()
    for task, name, A in (
        ("groebner", "twisted cubic", examples.monomial_curve(range(4))),
        ("groebner", "five(10)", five(10)),
        ("groebner", "3×3×4 tables", examples.table_matrix(3, 3, 4)),
        ("graver", "rational normal curve of degree 7", examples.monomial_curve(range(8))),
        ("graver", "3×3×3 tables", examples.table_matrix(3, 3, 3)),
        ("markov", "4×4 tables", examples.table_matrix(4, 4)),
        ("markov", "3×3×4 tables", examples.table_matrix(3, 3, 4)),
        ("markov", "3×3×5 tables", examples.table_matrix(3, 3, 5)),
        ("markov", "knapsack, 8 weights", knapsack),
    ):
        theirs, mine = _beside(peers, task, A)
        yield [f"{task}, {name}", mine.value, theirs, mine, ratio(theirs, mine)]


def against_4ti2(peers: Peers) -> None:
    print_table("Long bases", ["basis", "elements", "4ti2", "ours", "ratio", "MB"], _long_bases(peers))
    print_table("Small or high-rank bases", ["basis", "elements", "4ti2", "ours", "ratio"], _small_bases(peers))


def by_rank(peers: Peers) -> None:
    lengths = (1, 2, 4, 8, 16, 32)

    def times(task: str, rank: int) -> Iterator[str]:
        for digits in lengths:
            A = random_matrix(rank, digits)
            result = measure(lambda A=A: bool(basis(task, A, "short")), RANK_LIMIT)
            yield str(result)
            if not result.finished:
                yield from [""] * (len(lengths) - 1 - lengths.index(digits))
                return

    rows = ([task, rank, *times(task, rank)] for task in ("groebner", "graver") for rank in (2, 3, 4, 5))
    print_table("The short method, by the digits of the entries", ["basis", "rank", *map(figure, lengths)], rows)


def _mean(results: list[Measurement]) -> Measurement:
    return Measurement(all(r.finished for r in results) or None, geometric_mean(r.seconds for r in results))


def on_random_matrices(peers: Peers) -> None:
    def row(task: str, rank: int, digits: int) -> list[Any]:
        theirs, mine = [], []
        for seed in range(5):
            A = matrix(random_matrix(rank, digits, f" {seed}"))
            cost = identity_matrix(A.ncols()) if task == "groebner" else None
            theirs.append(peers.four_ti_two(task, A, cost, RANK_LIMIT))
            mine.append(measure(lambda A=A: basis(task, A, "short").cardinality(), 300, patience=0.5))
            require_agreement(task, mine[-1], theirs[-1])
        size = round(geometric_mean(float(result.value) for result in mine))
        return [task, rank, digits, size, _mean(theirs), _mean(mine), ratio(_mean(theirs), _mean(mine))]

    rows = (row(*shape) for shape in (("groebner", 3, 32), ("groebner", 4, 16), ("graver", 3, 6)))
    print_table("Random matrices", ["basis", "rank", "digits", "elements", "4ti2", "ours", "ratio"], rows)
