"""What the series beyond the paper would cost, estimated from samples of their work units."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from statistics import mean, stdev
from typing import Any

from sage_toric_short import examples, kernel
from sage_toric_short.automorphisms import automorphisms
from sage_toric_short.inputs import MOST_LISTED
from sage_toric_short.polyhedra.description import described

from .estimate import estimate
from .measure import print_table
from .peers import Peers

SAMPLES, SLICE_SECONDS = 8, 0.01
# The first can be run, to check the method. The last has too many vertices to find its orbits.
SERIES = {
    "6×6 magic squares": (examples.magic_squares(6), "cones by orbits", 50),
    "4×4×4 semi-magic cubes": (examples.semi_magic_cubes(4), "cones by orbits", 100),
    "7×7 magic squares": (examples.magic_squares(7), "cones", 20),
}


def row(name: str) -> list[Any]:
    system, engine, width = SERIES[name]
    (block,) = kernel.blocks(described(system), "series", True)
    contest = kernel.Contest(block, "series", (MOST_LISTED, True), engine, automorphisms)
    while not contest.works():
        contest.advance(0, 1, None)
    job, _, units, *_ = contest.works()[-1]
    seconds = [estimate(job, units, width, SLICE_SECONDS, Random(k)) for k in range(SAMPLES)]
    return [name, block.dimension(), mean(seconds) / 3600, f"{stdev(seconds) / mean(seconds) / SAMPLES**0.5:.0%}"]


def estimates(peers: Peers) -> None:
    rows: Iterator[list[Any]] = map(row, SERIES)
    print_table("Estimated costs", ["series", "dimension", "core-hours", "standard error"], rows)
