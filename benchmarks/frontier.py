"""What the series beyond the paper would cost, estimated from samples of their work units."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from statistics import mean, stdev
from time import process_time
from typing import Any

from sage_toric_short import ehrhart_series, examples, kernel
from sage_toric_short.inputs import MOST_LISTED
from sage_toric_short.polyhedra.description import described

from .estimate import estimate
from .measure import print_table
from .peers import Peers

SAMPLES, SLICE_SECONDS = 24, 0.01


def _rows() -> Iterator[list[Any]]:
    for name, system, width, fits in (
        ("6×6 Birkhoff polytope", examples.semi_magic_squares(6), 100, True),
        ("6×6 magic squares", examples.magic_squares(6), 100, True),
        ("4×4×4 semi-magic cubes", examples.semi_magic_cubes(4), 2000, False),  # narrow samples fall far too low
    ):
        (block,) = kernel.blocks(described(system), "series", True)
        contest = kernel.Contest(block, "series", (MOST_LISTED, True), "cones")
        while not contest.works():
            contest.advance(0, 1, None)
        ((job, _, units, *_),) = contest.works()
        seconds = [estimate(job, units, width, SLICE_SECONDS, Random(k)) for k in range(SAMPLES)]
        error = f"{stdev(seconds) / mean(seconds) / SAMPLES**0.5:.0%}"
        began = process_time()
        if fits:
            ehrhart_series(system, algorithm="cones", threads=1)
        actual = (process_time() - began) / 3600 if fits else "not run"
        yield [name, block.dimension(), mean(seconds) / 3600, error, actual]


def estimates(peers: Peers) -> None:
    header = ["series", "dimension", "core-hours", "standard error", "actual core-hours"]
    print_table("Estimated costs", header, _rows())
