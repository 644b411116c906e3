"""How one question is worked on: its threads, its progress bar, and when to give up."""

from __future__ import annotations

from math import inf
from threading import RLock
from time import monotonic

from ..work.progress import Progress
from ..work.run import Options


class OutOfTime(Exception):
    """Raised by a pause after the deadline. What was finished is kept."""


class Effort(Progress):
    """While it is entered it holds the lock, since the kernel's counters serve one thread at a time."""

    def __init__(self, title: str, options: Options, lock: RLock, seconds: float = inf) -> None:
        super().__init__(title, options.progress)
        self._lock, self._seconds = lock, seconds
        self.threads, self.wanted = options.threads, options.progress
        self.is_limited = seconds < inf

    def __enter__(self) -> Effort:
        super().__enter__()
        self._lock.acquire()
        self.deadline = monotonic() + self._seconds
        return self

    def __exit__(self, *error: object) -> None:
        self._lock.release()
        super().__exit__(*error)

    def pause(self) -> None:
        if monotonic() > self.deadline:
            raise OutOfTime
        self.tick()
