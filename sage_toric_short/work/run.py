"""Taking a job to its end, in the way that the user asked for."""

from __future__ import annotations

from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple

from .. import kernel
from .checkpoint import Checkpoint
from .progress import Progress
from .slices import on_executor, on_threads
from .state import State

_SECONDS_BETWEEN_SAVES = 2.0


class Options(NamedTuple):
    threads: int
    progress: bool | None = None
    executor: Any = None
    checkpoint: Path | None = None


class Shortcut:
    """The turns of an enumeration, if there is one, between the slices of a count."""

    def __init__(self, enumeration: kernel.Enumeration | None) -> None:
        self._enumeration = enumeration
        self._cones_since, self._seconds_on_cones = monotonic(), 0.0

    def next_slice(self) -> float:
        return 1.0 if self._enumeration is None else self._enumeration.next_slice(self._seconds_on_cones)

    def take_turn(self, state: State) -> State:
        if self._enumeration is None or not state.units:
            return state
        self._seconds_on_cones += monotonic() - self._cones_since
        count = self._enumeration.take_turn(self._seconds_on_cones)
        self._cones_since = monotonic()
        if count is None:
            return state
        return state._replace(totals={1: [[count % prime] for prime in state.job.fields()[2]]}, units=[])


class Run:
    """One call's work on one problem, which is nested sequences of strings and integers."""

    def __init__(self, title: str, options: Options, problem: Any) -> None:
        self._title, self._options = title, options
        self._checkpoint = None if options.checkpoint is None else Checkpoint(options.checkpoint, problem)
        self.saved = None if self._checkpoint is None else self._checkpoint.load()

    def _advance(self, state: State, progress: Progress, shortcut: Shortcut) -> State:
        threads, _, executor, _ = self._options
        states = (
            on_threads(state, threads, shortcut.next_slice)
            if executor is None
            else on_executor(state, executor, threads)
        )
        saved, saved_at = state, monotonic()
        try:
            while (state := shortcut.take_turn(state)).units:
                state = next(states)
                if self._checkpoint and monotonic() > saved_at + _SECONDS_BETWEEN_SAVES:
                    self._checkpoint.save(state)
                    saved, saved_at = state, monotonic()
                progress.show(state)
        finally:
            states.close()
            if self._checkpoint and state is not saved:
                self._checkpoint.save(state)
        return state

    def finish(self, state: State, enumeration: kernel.Enumeration | None = None) -> State:
        with Progress(self._title, self._options.progress) as progress:
            while True:
                try:
                    return self._advance(state, progress, Shortcut(enumeration))
                except kernel.PoleMet:
                    rows, root, primes, form, most = state.job.fields()
                    form = kernel.generic_form(len(form), state.attempt + 1)
                    state = State.at_start(kernel.Job(rows, root, primes, form, most), state.attempt + 1)
