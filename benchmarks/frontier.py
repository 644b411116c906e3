"""What the series beyond the paper would cost, estimated from samples of their work units."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from statistics import mean, stdev
from typing import Any

from sage_toric_short import examples
from sage_toric_short.inputs import MOST_LISTED
from sage_toric_short.series.ehrhart import _homogenized
from sage_toric_short.work.estimate import estimate
from sage_toric_short.work.run import Options

from .measure import print_table
from .peers import Peers

SAMPLES, WIDTH, SLICE_SECONDS, BASES_PROBED = 8, 100, 0.01, 200_000


def _rows() -> Iterator[list[Any]]:
    for name, system, symmetries in (
        ("6×6 Birkhoff polytope, as a check", examples.semi_magic_squares(6), 2 * 720**2),
        ("6×6 magic squares", examples.magic_squares(6), 192),
        ("4×4×4 semi-magic cubes", examples.semi_magic_cubes(4), 6 * 24**3),
    ):
        cone = _homogenized(system, Options(1))[0]
        job = cone._start(cone._probe.some_periods(BASES_PROBED), MOST_LISTED).job
        cones, seconds = zip(*(estimate(job, [job.whole()], WIDTH, SLICE_SECONDS, Random(k)) for k in range(SAMPLES)))
        error = f"{stdev(seconds) / mean(seconds) / SAMPLES**0.5:.0%}"
        yield [
            name,
            cone.dimension,
            len(job.fields()[2]),
            f"{mean(cones):.1e}",
            f"{mean(seconds) / 3600:.2g}",
            error,
            symmetries,
        ]


def estimates(peers: Peers) -> None:
    header = ["series", "dimension", "primes", "cones", "core-hours", "standard error", "symmetries"]
    print_table("Estimated costs", header, _rows())
