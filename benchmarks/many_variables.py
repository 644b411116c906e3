"""
Many variables and few rows: counts against a recursion in plain Python, series, draws, and a list against Normaliz.
All are timed by the processor's clock.

``python -m benchmarks.many_variables`` takes ``--cases FILE``, for the counts in a JSON list of systems instead, or
``--other FOLDER``, to time the draws of another built copy of the package too.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import PyNormaliz

from sage_toric_short import LinearSystem, ehrhart_series, examples, integral_points_count, short_generating_function

from . import by_hand, sparse_families
from .measure import Measurement, on_the_processor, print_table, ratio, require_agreement
from .peers import Peers
from .sparse_families import Rows

_DRAWS = """
import os, time
from sage_toric_short import ShortToricIdeal, examples
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-1:])
began = time.process_time()
f = ShortToricIdeal(examples.table_matrix(5, 5)).fiber([10, 12, 14, 8, 16] + [12] * 5)
assert len({f.random_exponent() for _ in range(1000)}) > 990
print(time.process_time() - began)
"""


def _count(rows: Rows) -> Measurement:
    return on_the_processor(partial(integral_points_count, LinearSystem(*rows), threads=1), 60)


def _against_the_baseline(systems: dict[str, Rows]) -> Iterator[list[Any]]:
    ratios = []
    for name, rows in systems.items():
        theirs, ours, shuffled = on_the_processor(partial(by_hand.count, *rows)), _count(rows), _count(rows.shuffled())
        require_agreement(name, ours, theirs)
        require_agreement(name, shuffled, theirs)
        ratios.append((theirs.seconds / ours.seconds, theirs.seconds / shuffled.seconds))
        yield [name, theirs, ours, ratios[-1][0], shuffled, ratios[-1][1]]
    plain, mixed = map(geometric_mean, zip(*ratios))
    yield ["geometric mean", "", "", plain, "", mixed]


def _alone() -> Iterator[list[Any]]:
    for name, rows in sparse_families.huge_counts().items():
        yield ["count", name, ours := _count(rows), ours.megabytes]
    for name, rows in sparse_families.series().items():
        ours = on_the_processor(partial(ehrhart_series, LinearSystem(*rows), threads=1), 60)
        yield ["series", name, ours, ours.megabytes]


def _draws(folder: Path) -> Measurement:
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    return Measurement(
        True, float(subprocess.check_output([sys.executable, "-c", _DRAWS], env=environment, cwd=folder))
    )


def _points(other: Path | None) -> Iterator[list[Any]]:
    ours = _draws(Path(__file__).resolve().parent.parent)
    name = "1000 uniform 5×5 tables, margins near 12"
    yield (
        [name, "", "", ours, ""]
        if other is None
        else [name, "other copy", theirs := _draws(other), ours, ratio(theirs, ours)]
    )

    def by_normaliz(blocks: dict[str, Any]) -> int:
        PyNormaliz.NmzSetNumberOfNormalizThreads(1)
        return len(PyNormaliz.NmzResult(PyNormaliz.NmzCone(**blocks), "LatticePoints"))

    # Normaliz is several times faster with the largest part first, and faster still with the ones left implicit.
    forms = [
        {"inhom_equations": [[*range(50, 0, -1), -50]]},
        {"inhom_inequalities": [[*range(-50, -1), 50]], "signs": [[1] * 49]},
    ]
    system = examples.knapsack(range(1, 51), 50)
    ours = on_the_processor(lambda: len(list(short_generating_function(system, threads=1))))
    tries = [on_the_processor(partial(by_normaliz, form), 20) for form in forms]
    require_agreement("partitions", ours, *tries)
    theirs = min(tries, key=lambda measurement: measurement.seconds)
    yield ["the 204226 partitions of 50, listed", "Normaliz, at its best", theirs, ours, ratio(theirs, ours)]


def _print_counts(systems: dict[str, Rows]) -> None:
    header = ["count", "plain Python", "ours", "ratio", "ours, variables shuffled", "ratio"]
    print_table("Counts in many variables", header, _against_the_baseline(systems))


def everything(peers: Peers | None = None, other: Path | None = None) -> None:
    _print_counts(sparse_families.counts())
    print_table("Larger work in many variables", ["question", "system", "ours", "MB"], _alone())
    print_table("Points in many variables", ["work", "peer", "theirs", "ours", "ratio"], _points(other))


def case_file(path: Path) -> None:
    cases = [case for case in json.loads(path.read_text()) if "ieqs" in case]
    systems = {case["name"]: Rows(case["ieqs"], case["eqns"]) for case in cases}
    _print_counts({case["name"]: systems[case["name"]] for case in cases if case.get("peer") == "by_hand"})
    alone = ([case["name"], _count(systems[case["name"]])] for case in cases if not case.get("peer"))
    print_table("With no peer", ["count", "ours"], alone)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=Path, help="its systems replace the whole suite")
    parser.add_argument("--other", type=Path)
    options = parser.parse_args()
    if options.cases:
        case_file(options.cases)
    else:
        everything(other=options.other and options.other.resolve())
