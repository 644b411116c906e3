"""Threads, Dask workers, memory on a long walk, and the fixed cost of a call."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from time import perf_counter
from typing import Any

import dask
from dask.distributed import Client

from sage_toric_short import ehrhart_series, examples, integral_points_count

from .measure import Measurement, figure, measure, print_table, ratio, require_agreement
from .peers import Peers

LONG = examples.contingency_tables([1013, 2339, 3889, 5573, 7699, 9001], [1499, 2777, 4019, 5417, 6803, 8999])
LONGER = 10**6 * examples.semi_magic_squares(7)
FEW_MONITORS = {
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.worker.memory.monitor-interval": "5s",
    "distributed.worker.profile.enabled": False,
}


def _on_dask(system: Any, settings: dict[str, Any]) -> Measurement:
    with (
        dask.config.set(settings),
        Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client,
    ):
        began = perf_counter()
        return Measurement(integral_points_count(system, executor=client), perf_counter() - began)


def _speed_up(name: str, alone: Callable[[], Measurement], together: Callable[[], Measurement]) -> list[Any]:
    """Return the middle one of three pairs of runs, and their range: a machine's speed drifts between long runs."""
    pairs = sorted(((alone(), together()) for _ in range(3)), key=lambda pair: pair[0].seconds / pair[1].seconds)
    for pair in pairs:
        require_agreement(name, *pair)
    least, middle, most = (ratio(*pair) for pair in pairs)
    one, two = pairs[1]
    return [one, two, middle, f"{least} to {most}", two.megabytes or ""]


def _rows() -> Iterator[list[Any]]:
    for name, function, system in (
        ("count, 6×6 tables", integral_points_count, LONG),
        ("series, 7×7 Birkhoff", ehrhart_series, examples.semi_magic_squares(7)),
    ):
        runs = (partial(measure, partial(function, system, threads=n), cores=n) for n in (1, 2))
        yield [name, "2 threads", *_speed_up(name, *runs)]
    alone = partial(measure, partial(integral_points_count, LONGER, threads=1))
    for name, settings in ("2 Dask workers", {}), ("2 Dask workers, few monitors", FEW_MONITORS):
        yield ["count, 7×7 Birkhoff, sum 10^6", name, *_speed_up(name, alone, partial(_on_dask, LONGER, settings))]


def everything(peers: Peers) -> None:
    print_table("Two cores", ["work", "on", "one thread", "two", "speed-up", "range", "MB"], _rows())
    systems = [examples.knapsack([2, 3, 5, 7], total) for total in range(1000, 3000)]
    loop = measure(lambda: sum(map(integral_points_count, systems)))
    print(f"\nOne small count in a loop: {figure(loop.seconds / len(systems) * 1e6)} µs")
