"""Running the units of jobs through an executor, in slices of a second or two."""

from __future__ import annotations

import os
import pickle
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

from .. import kernel

_SHORTEST_SLICE, _LONGEST_SLICE = 0.02, 2.0


def run_slice(task: bytes) -> bytes:
    """Do all that a worker does. Both ways the data is packed, or Dask would walk through every nested tuple."""
    return pickle.dumps(kernel.run_units(*pickle.loads(task)))


def is_dask_client(executor: Any) -> bool:
    return hasattr(executor, "get_executor") and hasattr(executor, "nthreads")


def _slots(executor: Any) -> int:
    """Return how many tasks to keep submitted: two for each worker, so that none waits for the next."""
    workers = sum(executor.nthreads().values()) if is_dask_client(executor) else getattr(executor, "_max_workers", 0)
    return 2 * int(workers or os.cpu_count() or 1)


@dataclass
class _Job:
    waiting: list[Any]
    running: dict[Future[bytes], list[Any]] = field(default_factory=dict)
    seconds: float = 0.0


class Workers:
    """What a ``kernel.Contest`` calls to give a job a turn. Its tasks go on between the turns."""

    def __init__(self, executor: Any, threads: int) -> None:
        self._executor, self._threads = executor, threads
        # Dask's own executor runs a task again if its worker dies.
        self._pool: Executor = executor.get_executor(pure=False) if is_dask_client(executor) else executor
        self._jobs: dict[int, _Job] = {}
        self._slots, self._counted = 0, -_LONGEST_SLICE

    def _submit(self, job: _Job, fields: Any) -> None:
        if monotonic() > self._counted + _LONGEST_SLICE or not self._slots:
            self._slots, self._counted = _slots(self._executor), monotonic()  # a cluster may grow
        # Short slices split the work quickly at first, and bound the wait for the last worker.
        seconds = min(max(job.seconds / 15, _SHORTEST_SLICE), _LONGEST_SLICE)
        if (shares := min(self._slots - len(job.running), len(job.waiting))) > 0:
            for share in (job.waiting[first::shares] for first in range(shares)):
                job.running[self._pool.submit(run_slice, pickle.dumps((fields, share, self._threads, seconds)))] = share
            job.waiting = []

    def __call__(self, number: int, fields: Any, units: Any, nanoseconds: int) -> tuple[list[Any], list[Any]]:
        """Return what became of some units, and all the units that are left."""
        job, outcomes = self._jobs.setdefault(number, _Job(list(units))), []
        end = job.seconds + nanoseconds / 1e9
        self._submit(job, fields)
        while job.running and job.seconds < end:
            began = monotonic()
            for future in wait(job.running, timeout=0.25, return_when=FIRST_COMPLETED).done:
                outcomes.append(outcome := pickle.loads(future.result()))
                if outcome[0] != "done":
                    return outcomes, []
                del job.running[future]
                job.waiting += outcome[2]
            self._submit(job, fields)
            job.seconds += monotonic() - began
        return outcomes, job.waiting + [unit for share in job.running.values() for unit in share]

    def close(self) -> None:
        for job in self._jobs.values():
            for future in job.running:
                future.cancel()
