"""What the series beyond the paper would cost, estimated from samples of their work units."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from statistics import mean, stdev
from time import process_time
from typing import Any

from sage_toric_short import examples
from sage_toric_short.inputs import MOST_LISTED
from sage_toric_short.series.ehrhart import _homogenized
from sage_toric_short.work.estimate import estimate
from sage_toric_short.work.run import Options, Run

from .measure import print_table
from .peers import Peers

SAMPLES, SLICE_SECONDS, BASES_PROBED = 24, 0.01, 200_000


def _rows() -> Iterator[list[Any]]:
    for name, system, width, fits in (
        ("6×6 Birkhoff polytope", examples.semi_magic_squares(6), 100, True),
        ("6×6 magic squares", examples.magic_squares(6), 100, True),
        ("4×4×4 semi-magic cubes", examples.semi_magic_cubes(4), 2000, False),  # narrow samples fall far too low
    ):
        cone = _homogenized(system, Options(1))[0]
        state = cone._start(cone._probe.some_periods(BASES_PROBED), MOST_LISTED)
        samples = (estimate(state.job, state.units, width, SLICE_SECONDS, Random(k)) for k in range(SAMPLES))
        cones, seconds = zip(*samples)
        error = f"{stdev(seconds) / mean(seconds) / SAMPLES**0.5:.0%}"
        actual, began = ["not run", ""], process_time()
        if fits:
            actual = [f"{Run(name, Options(1), None).finish(state).cones:.1e}", (process_time() - began) / 3600]
        yield [name, cone.dimension, f"{mean(cones):.1e}", mean(seconds) / 3600, error, *actual]


def estimates(peers: Peers) -> None:
    header = ["series", "dimension", "cones", "core-hours", "standard error", "actual cones", "actual core-hours"]
    print_table("Estimated costs", header, _rows())
