"""Taking the blocks of a problem to their answers, in the way that the user asked for."""

from __future__ import annotations

import logging
from collections.abc import Callable
from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple

from .. import kernel
from .checkpoint import WHOLE, Checkpoint
from .progress import Progress
from .workers import Workers

_SECONDS_BETWEEN_SAVES = 2.0
_SECONDS_BETWEEN_LOOKS = 0.1

_log = logging.getLogger("sage_toric_short")


class Options(NamedTuple):
    threads: int
    progress: bool | None = None
    executor: Any = None
    checkpoint: Path | None = None
    automorphisms: Callable[[Any, Any], Any] | None = None  # of a graph, for the search for symmetries


def checked_algorithm(algorithm: Any) -> str:
    """Return the name of an engine, or no text for the planner's choice."""
    if algorithm is not None and not (isinstance(algorithm, str) and algorithm in kernel.engines()):
        names = ", ".join(map(repr, sorted(kernel.engines())))
        raise ValueError(f"algorithm must be {names} or None, not {algorithm!r}")
    return algorithm or ""


class Run:
    """One call's work on one problem."""

    def __init__(
        self, title: str, options: Options, problem: Callable[[int], Any] = lambda _: (), algorithm: Any = None
    ) -> None:
        """``problem`` gives, for a checkpoint's format version, nested strings and integers that identify it."""
        self._title, self._options, self._algorithm = title, options, checked_algorithm(algorithm)
        self._checkpoint = None if options.checkpoint is None else Checkpoint(options.checkpoint, problem)
        self._saved = {} if self._checkpoint is None else self._checkpoint.load()
        self._saved_at = monotonic()
        self._known: dict[Any, Any] = {}

    @property
    def needs_rows(self) -> bool:
        """Whether the engine that was asked for reads the rows as they are given."""
        return self._algorithm in ("merged", "recursion")

    @property
    def chooses_engine(self) -> bool:
        return not self._algorithm

    @property
    def has_checkpoint(self) -> bool:
        return self._checkpoint is not None

    def blocks(self, polyhedron: Any, question: str) -> list[kernel.Block]:
        """Work that was begun on the whole goes on so."""
        return kernel.blocks(polyhedron, question, WHOLE in self._saved)

    def _save(self, key: str, entry: tuple[str, Any]) -> None:
        if self._checkpoint is not None:
            self._saved[key] = entry
            self._checkpoint.save(self._saved)
            self._saved_at = monotonic()

    def _finish(self, contest: kernel.Contest, key: str) -> None:
        threads, wanted, executor = self._options[:3]
        workers = None if executor is None else Workers(executor, threads)
        try:
            with Progress(self._title, wanted) as progress:
                while not contest.advance(_SECONDS_BETWEEN_LOOKS, threads, workers):
                    if self._checkpoint and monotonic() > self._saved_at + _SECONDS_BETWEEN_SAVES:
                        self._save(key, ("works", contest.works()))
                    progress.show(contest.share_done)
        except BaseException as error:
            # Another call may allow a longer answer than these jobs do.
            if self._checkpoint:
                self._save(key, ("works", () if isinstance(error, kernel.TooLong) else contest.works()))
            raise
        finally:
            if workers is not None:
                workers.close()

    def _solved(self, block: kernel.Block, question: str, parameters: Any, key: str) -> Any:
        kind, data = self._saved.get(key, ("works", ()))
        if kind == "answer":
            _log.info("%s: answered by the checkpoint", self._title)
            return data
        contest = kernel.Contest(block, question, parameters, self._algorithm, self._options.automorphisms)
        if data and self._checkpoint is not None:
            with self._checkpoint.refusing_damage():
                contest.resume(data)
        self._finish(contest, key)
        _log.info("%s: a block of %d variables, answered by %s", self._title, len(block.variables), contest.winner())
        if self._checkpoint:
            self._save(key, ("answer", contest.answer()))
        return contest.answer()

    def answer(self, block: kernel.Block, question: str, parameters: Any = (), label: str = "") -> Any:
        """Return the answer for one block; those that are alike are solved once. Labels tell polyhedra apart."""
        if block.is_whole:
            return self._solved(block, question, parameters, label + WHOLE)
        content = block.given(), question, parameters
        if content not in self._known:
            key = label + " ".join(map(str, block.variables))
            self._known[content] = self._solved(block, question, parameters, key)
        return self._known[content]
