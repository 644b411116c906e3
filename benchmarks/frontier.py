"""What the series beyond the paper would cost, estimated from samples of their work units."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from statistics import mean
from time import process_time
from typing import Any

from sage_toric_short import examples, kernel
from sage_toric_short.inputs import MOST_LISTED
from sage_toric_short.polyhedra.description import described

from .estimate import estimate
from .measure import print_table
from .peers import Peers

SAMPLES, WIDTH, SLICE_SECONDS = 12, 3000, 0.001
SERIES = {
    "6×6 magic squares": examples.magic_squares(6),
    "4×4×4 semi-magic cubes": examples.semi_magic_cubes(4),
    "7×7 magic squares": examples.magic_squares(7),
}
CAN_BE_RUN = "6×6 magic squares"


def _contest(name: str) -> Any:
    """With no group: the cubes are beyond the search for orbits."""
    (block,) = kernel.blocks(described(SERIES[name]), "series", True)
    return kernel.Contest(block, "series", (MOST_LISTED, True), "cones")


def _actual_hours(name: str) -> float:
    began = process_time()
    _contest(name).advance(3600, 1, None)
    return (process_time() - began) / 3600


def row(name: str) -> list[Any]:
    contest = _contest(name)
    while not contest.works():
        contest.advance(0, 1, None)
    job, _, units, *_ = contest.works()[-1]
    hours = [estimate(job, units, WIDTH, SLICE_SECONDS, Random(k)) / 3600 for k in range(SAMPLES)]
    return [name, mean(hours), min(hours), max(hours), _actual_hours(name) if name == CAN_BE_RUN else "not run"]


def estimates(peers: Peers) -> None:
    rows: Iterator[list[Any]] = map(row, SERIES)
    print_table("Estimated core-hours", ["series", "mean", "least sample", "greatest sample", "actual"], rows)
