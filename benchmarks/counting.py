"""Counting, against the fastest of LattE's two modes and barvinok."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from sage_toric_short import LinearSystem, examples, integral_points_count

from .measure import Measurement, figure, measure, print_table, ratio, require_agreement
from .peers import PRIMAL, Peers

PEER_LIMIT, LONG_LIMIT = 60, 120
FAMILIES = {
    "4×5 tables": examples.contingency_tables([3046, 5173, 6116, 10928], [182, 778, 3635, 9558, 11110]),
    "4×6 tables": examples.contingency_tables([1201, 2503, 3307, 4999], [311, 907, 1511, 2203, 3001, 4077]),
    "5×5 tables": examples.contingency_tables([101, 233, 389, 557, 769], [149, 277, 401, 541, 681]),
    "5×5 semi-magic squares, sum 1000": 1000 * examples.semi_magic_squares(5),
    "3×3×3 semi-magic cubes, sum 18": 18 * examples.semi_magic_cubes(3),
    "3×3×3 semi-magic cubes, sum 10^6": 10**6 * examples.semi_magic_cubes(3),
    "flows on 7 nodes": examples.flows([5003, 4001, 307, -1009, 2003, -4507, -5798]),
    "flows on 8 nodes": examples.flows([5003, 4001, 307, -1009, 2003, -4507, 701, -6499]),
    "knapsack, 6 weights": examples.knapsack([12137, 24269, 36405, 36407, 48545, 60683], 10**9),
    "knapsack, 7 weights": examples.knapsack([1013, 2039, 3011, 4603, 5501, 7013, 9001], 10**8),
    "knapsack, 9 weights": examples.knapsack([101, 157, 211, 307, 401, 503, 601, 709, 811], 10**7),
    "5×5 genotype tables": examples.genotype_tables([205, 600, 61, 17, 153]),
    "6×6 genotype tables": examples.genotype_tables([205, 600, 61, 17, 11, 152]),
}


def ours(system: Any) -> Measurement:
    return measure(lambda: integral_points_count(system, threads=1))


def _in_turn(peers: list[Any], limit: float) -> list[Measurement]:
    """Only the fastest peer matters, so each is stopped once another has beaten it."""
    results = []
    for peer in peers:
        results.append(peer(limit))
        limit = min(limit, 1.5 * results[-1].seconds + 0.2)
    return results


def _counters(peers: Peers, system: Any) -> list[Any]:
    return [
        partial(peers.barvinok_count, system),
        partial(peers.latte, system),
        lambda limit: peers.latte(system, limit, *PRIMAL),
    ]


def families(peers: Peers) -> None:
    ratios = []

    def rows() -> Iterator[list[Any]]:
        for name, system in {**FAMILIES, "the paper's genotype table": examples.genotype_tables()}.items():
            mine = ours(system)
            theirs = _in_turn(_counters(peers, system), PEER_LIMIT if name in FAMILIES else LONG_LIMIT)
            require_agreement(name, mine, *theirs)
            best = min(theirs, key=lambda result: result.seconds)
            ratios.append((best.seconds, best.seconds / mine.seconds))
            yield [name, *theirs, mine, ratio(best, mine), mine.megabytes]

    print_table("Counting", ["polytope", "barvinok", "LattE", "LattE primal", "ours", "ratio", "MB"], rows())
    for least in 0.4, 3:
        chosen = [factor for seconds, factor in ratios if seconds >= least]
        mean = figure(geometric_mean(chosen))
        print(f"\nGeometric mean of the {len(chosen)} ratios with the best peer at {least} s or more: {mean}")


def case_file(peers: Peers, path: Path) -> None:
    """Look for any case on which a peer, Normaliz included, is the faster."""
    shares = []

    def rows() -> Iterator[list[Any]]:
        for case in json.loads(path.read_text()):
            system = LinearSystem(case["ieqs"], case["eqns"])
            mine = ours(system)
            theirs = _in_turn(
                [*_counters(peers, system), partial(peers.normaliz_count, system)], 0.2 + 3 * mine.seconds
            )
            require_agreement(case["name"], mine, Measurement(case["count"], 0))
            best = min(result.seconds for result in theirs)
            shares.append((mine.seconds / (2 * best + 0.005), mine.seconds / best, case["name"]))
            yield [case["name"], *theirs, mine, shares[-1][0]]

    print_table(path.name, ["case", "barvinok", "LattE", "LattE primal", "Normaliz", "ours", "share"], rows())
    print(f"\nLargest share of twice the best peer's time plus 5 ms: {figure(max(shares)[0])}, on {max(shares)[2]}")
    print(f"Slower than the best peer on {sum(factor > 1 for _, factor, _ in shares)} of {len(shares)}")
