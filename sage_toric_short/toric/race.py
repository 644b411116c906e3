"""Running two methods side by side and taking the first answer, so that no guess about them can hang."""

from __future__ import annotations

from collections.abc import Callable
from threading import Condition, Thread
from time import monotonic
from typing import Generic, TypeVar

from .. import kernel

Result = TypeVar("Result")
Pause = Callable[[], None]
Method = Callable[[Pause], Result]


class Failure(Exception):
    """Another program gave no answer."""


class _Overtaken(BaseException):
    """Its argument is the race, since a method may hold a race of its own."""


class Race(Generic[Result]):
    """
    A method calls its ``pause`` about every 20 ms. The rival starts at the favourite's first pause.

    With ``odds``, how many times as long the rival is expected to take, the scheduler gives them turns on one core.
    Without, they run at once.
    """

    def __init__(self, favourite: Method[Result], rival: Method[Result], odds: float | None, tick: Pause) -> None:
        self._favourite, self._rival, self._odds, self._tick = favourite, rival, odds, tick
        self._changed = Condition()
        self._thread = Thread(target=self._run_rival)  # Python would abort if it ended a daemon inside the kernel
        self._results: list[Result] = []
        self._rivals_turn = self._rival_ended = self._over = False
        self._began, self._rivals_seconds = monotonic(), 0.0

    def _run_rival(self) -> None:
        try:
            self._results.append(self._rival(self._pause_rival))
        except (_Overtaken, MemoryError, Failure):
            pass
        finally:
            with self._changed:
                self._rival_ended = True
                self._changed.notify_all()

    def _pause_rival(self) -> None:
        with self._changed:
            if self._odds is not None:
                self._rivals_turn = False
                self._changed.notify_all()
                while not (self._rivals_turn or self._over):
                    self._changed.wait(1)  # a second Ctrl-C can cut off the notice
            if self._over:
                raise _Overtaken(self)

    def _give_turn(self) -> None:
        began = monotonic()
        with self._changed:
            self._rivals_turn = True
            if self._thread.ident is None:
                self._thread.start()
            self._changed.notify_all()
            while self._odds is not None and self._rivals_turn and not self._rival_ended:
                self._changed.wait(0.1)
        self._rivals_seconds += monotonic() - began

    def _is_rivals_turn(self) -> bool:
        favourite = monotonic() - self._began - self._rivals_seconds, 1
        return self._odds is not None and kernel.next_turn([favourite, (self._rivals_seconds, self._odds)])[0] == 1

    def _pause_favourite(self) -> None:
        self._tick()
        if self._odds is None:
            self._give_turn()
        while not self._rival_ended and self._is_rivals_turn():
            self._give_turn()
        if self._results:
            raise _Overtaken(self)

    def result(self) -> Result:
        try:
            return self._favourite(self._pause_favourite)
        except _Overtaken as overtaken:
            if overtaken.args[0] is not self:
                raise
            return self._results[0]
        finally:
            self._over = True
            with self._changed:
                self._changed.notify_all()
            if self._thread.ident is not None:
                self._thread.join()
