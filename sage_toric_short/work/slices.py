"""Running a job's units in slices of a second or two, on this machine's threads or through an executor."""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from time import monotonic
from typing import Any

from ..kernel import Job
from .state import Slice, State, Unit

_SHORTEST_SLICE, _LONGEST_SLICE = 0.02, 2.0


def on_threads(state: State, threads: int, length: Callable[[], float]) -> Generator[State, None, None]:
    while state.units:
        state = state.advanced(state.job.run(state.units, threads, length()))
        yield state


def run_slice(task: bytes) -> bytes:
    """Do all that a worker does. Both ways the data is packed, or Dask would walk through every nested tuple."""
    fields, units, threads, seconds = pickle.loads(task)
    return pickle.dumps(Job(*fields).run(units, threads, seconds))


def is_dask_client(executor: Any) -> bool:
    return hasattr(executor, "get_executor") and hasattr(executor, "nthreads")


def _slots(executor: Any) -> int:
    """Return how many tasks to keep submitted: two for each worker, so that none waits for the next."""
    workers = sum(executor.nthreads().values()) if is_dask_client(executor) else getattr(executor, "_max_workers", 0)
    return 2 * int(workers or os.cpu_count() or 1)


def on_executor(state: State, executor: Any, threads: int) -> Generator[State, None, None]:
    # Dask's own executor runs a task again if its worker dies.
    pool: Executor = executor.get_executor(pure=False) if is_dask_client(executor) else executor
    fields, waiting, began = state.job.fields(), state.units, monotonic()
    running: dict[Future[bytes], list[Unit]] = {}
    slots, counted = _slots(executor), began
    try:
        while waiting or running:
            if monotonic() > counted + _LONGEST_SLICE:
                slots, counted = _slots(executor), monotonic()  # a cluster may grow
            # Short slices split the work quickly at first, and bound the wait for the last worker.
            seconds = min(max((monotonic() - began) / 15, _SHORTEST_SLICE), _LONGEST_SLICE)
            if (shares := min(slots - len(running), len(waiting))) > 0:
                for share in (waiting[first::shares] for first in range(shares)):
                    running[pool.submit(run_slice, pickle.dumps((fields, share, threads, seconds)))] = share
                waiting = []
            for future in wait(running, timeout=0.25, return_when=FIRST_COMPLETED).done:
                part: Slice = pickle.loads(future.result())
                del running[future]
                state = state.advanced(part, waiting + [unit for share in running.values() for unit in share])
                waiting = waiting + part[1]
            yield state
    finally:
        for future in running:
            future.cancel()
