"""How one question is worked on: its threads, its progress bar, and when to give up."""

from __future__ import annotations

from math import inf
from time import monotonic

from ..work.progress import Progress
from ..work.run import Options


class OutOfTime(Exception):
    """Raised by a pause after the deadline. What was finished is kept."""


class Effort(Progress):
    def __init__(self, title: str, options: Options, seconds: float = inf) -> None:
        super().__init__(title, options.progress)
        self.threads, self.wanted = options.threads, options.progress
        self.is_limited = seconds < inf
        self.deadline = monotonic() + seconds

    def __enter__(self) -> Effort:
        super().__enter__()
        return self

    def pause(self) -> None:
        if monotonic() > self.deadline:
            raise OutOfTime
        self.tick()
