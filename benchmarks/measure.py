"""Timing one call in a process of its own, and printing tables."""

from __future__ import annotations

import multiprocessing
import os
import resource
import signal
from collections.abc import Callable, Iterable
from contextlib import suppress
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple

MOST_BYTES = 12 * 2**30


class Measurement(NamedTuple):
    """With no value, the call failed or was stopped, and it would have needed at least these seconds."""

    value: Any
    seconds: float
    megabytes: float = 0.0

    @property
    def finished(self) -> bool:
        return self.value is not None

    def __str__(self) -> str:
        return (
            figure(self.seconds)
            if self.finished
            else "fails"
            if self.seconds == float("inf")
            else f">{figure(self.seconds)}"
        )


FAILED = Measurement(None, float("inf"))


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}" if value >= 1 else f"{value:.2g}"


def _peak(who: int) -> float:
    return resource.getrusage(who).ru_maxrss / 1024


def _processor_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_SELF)[:2])  # process_time moves by whole ticks while a timer runs


def _repeat(call: Callable[[], Any], cores: int, patience: float, pipe: Any) -> None:
    os.setsid()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])
    with suppress(ValueError):  # a lower limit is set already
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    before, times, began = _peak(resource.RUSAGE_SELF), [], perf_counter()
    while len(times) < 7 and perf_counter() < began + patience:
        start = perf_counter()
        result = call()
        value, seconds = result[:2] if isinstance(result, Measurement) else (result, perf_counter() - start)
        times.append(seconds)
        pipe.send(Measurement(value, median(times), _peak(resource.RUSAGE_SELF) - before))


def measure(
    call: Callable[[], Any], limit: float = 600, cores: int = 1, patience: float = 2, *, stops_itself: bool = False
) -> Measurement:
    """
    Return the value, the median time of up to seven runs, and the peak memory above this process's own.

    No run begins after ``patience`` seconds. The call and what it starts are held to so many cores.
    It may time itself, by returning a ``Measurement``, and stop itself at the limit, by ``SIGPROF``.
    """
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=_repeat, args=(call, cores, patience, theirs))
    child.start()
    theirs.close()
    result = None
    try:
        while ours.poll(None if stops_itself else limit):
            result = ours.recv()
        return result or Measurement(None, limit)
    except EOFError:
        child.join()
        if child.exitcode == -signal.SIGPROF:
            return result or Measurement(None, limit)
        return result if result and result.finished else FAILED
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        child.join()


def on_the_processor(call: Callable[[], Any], limit: float = 600) -> Measurement:
    """Like :func:`measure`, by the processor's clock, which a busy machine does not inflate. It counts no children."""

    def timed() -> Measurement:
        signal.setitimer(signal.ITIMER_PROF, limit)
        began = _processor_seconds()
        return Measurement(call(), _processor_seconds() - began)

    return measure(timed, limit, patience=1, stops_itself=True)


def ratio(theirs: Measurement, ours: Measurement) -> str:
    return f"{'' if theirs.finished else '>'}{figure(theirs.seconds / ours.seconds)}"


def require_agreement(name: str, ours: Measurement, *others: Measurement) -> None:
    if not ours.finished:
        raise SystemExit(f"{name}: no answer")
    for other in others:
        if other.finished and other.value != ours.value:
            raise SystemExit(f"{name}: the answers differ: {ours.value} and {other.value}")


def print_table(title: str, header: Iterable[str], rows: Iterable[Iterable[Any]]) -> None:
    print(f"\n.. csv-table:: {title}\n   :delim: |\n   :header-rows: 1\n\n   {' | '.join(header)}", flush=True)
    for row in rows:
        print("   " + " | ".join(figure(cell) if isinstance(cell, float) else str(cell) for cell in row), flush=True)
