"""How far the progress bar is off, once a tenth of the work is done."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from time import process_time
from typing import Any

from sage_toric_short import ConvexHull, examples, kernel
from sage_toric_short.automorphisms import automorphisms
from sage_toric_short.inputs import MOST_LISTED
from sage_toric_short.polyhedra.description import described

from .measure import print_table
from .peers import Peers
from .scaling import LONG

_random = Random(0)
JOBS = {
    "6×6 tables": ("count", LONG),
    "8×8 genotype tables": ("count", examples.genotype_tables([205, 600, 61, 17, 11, 152, 36, 78])),
    "flows on 10 nodes": ("count", examples.flows([5003, 4001, 307, -1009, 2003, -4507, 701, 113, -2111, -4501])),
    "knapsack, 8 weights": ("count", examples.knapsack(_random.sample(range(10**7, 10**8), 8), 10**15)),
    "50 points in {0, 1}^13": ("series", ConvexHull([_random.choices((0, 1), k=13) for _ in range(50)])),
    "6×6 magic squares": ("series", examples.magic_squares(6)),
    "7×7 Birkhoff polytope": ("series", examples.semi_magic_squares(7)),
}


def row(name: str) -> list[Any]:
    question, polytope = JOBS[name]
    (block,) = kernel.blocks(described(polytope), question, True)
    contest = kernel.Contest(block, question, (MOST_LISTED, True) if question == "series" else (), "", automorphisms)
    began, shown = process_time(), []
    while not contest.advance(0.1, 1, None):
        shown.append((process_time() - began, contest.share_done()))
    whole = process_time() - began
    factors = [share * whole / seconds for seconds, share in shown if share and seconds >= whole / 10]
    return [name, contest.winner(), whole, min(factors, default=""), max(factors, default="")]


def errors(peers: Peers) -> None:
    rows: Iterator[list[Any]] = map(row, JOBS)
    print_table("The share shown over the true share", ["work", "engine", "seconds", "least", "most"], rows)
