"""How far a job has come."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..kernel import Job

Totals = dict[int, list[list[int]]]
Unit = Sequence[Any]
Slice = tuple[Totals, list[Unit], int]


class State(NamedTuple):
    """The result is ``totals`` plus what the ``units`` give. A state is replaced whole, so never half updated."""

    job: Job
    attempt: int
    totals: Totals
    units: list[Unit]
    cones: int

    @staticmethod
    def at_start(job: Job, attempt: int = 0) -> State:
        return State(job, attempt, {}, [job.whole()], 0)

    def advanced(self, part: Slice, others: Sequence[Unit] = ()) -> State:
        """Return the state after a slice; ``others`` are the units that it was not given."""
        totals, rest, cones = part
        total = self.job.sum(self.totals, totals) if self.totals else totals
        return State(self.job, self.attempt, total, [*others, *rest], self.cones + cones)
